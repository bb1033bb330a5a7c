package selfforce.orbit;

/** A timelike path, by Kerr-Schild time. */
@FunctionalInterface
public interface Worldline {
  /**
   * The Cartesian Kerr-Schild position near a time: x^i(t + T) = Σ result[i][n] Tⁿ for n up to
   * {@code degree}. The same arguments always give the same bits, whatever was asked before.
   */
  double[][] series(double time, int degree);

  /**
   * The charge near a time, over its first value: q(t + T) = Σ result[n] Tⁿ. It is 1, but for the
   * end of a plunge, where it falls smoothly to 0.
   */
  default double[] charge(double time, int degree) {
    double[] constant = new double[degree + 1];
    constant[0] = 1;
    return constant;
  }
}
