package selfforce.orbit;

/**
 * The gradient of the regular field at the charge, in ingoing Kerr coordinates.
 *
 * @param gx with gy and gz, the gradient on the unit sphere of directions, as a Cartesian vector
 */
public record FieldGradient(double dTime, double dRadius, double gx, double gy, double gz) {}
