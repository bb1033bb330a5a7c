package selfforce.source;

/**
 * A function F with its gradient and □F, at the points of a {@link Ray}. Sums, products and
 * functions of jets need nothing more, so any formula carries its own wave operator along.
 *
 * <p>The gradient is given in a null frame of the Kerr-Schild metric, in which
 *
 * <pre>∇F·∇G = F.in G.out + F.out G.in + F.polar G.polar + F.azimuthal G.azimuthal.</pre>
 */
final class Jets {
  final double[] value;

  /** (∂_r − ∂_t) F, along the ray. */
  final double[] in;

  /** ½(∂_r + ∂_t) F − ½ f · in, with f = 2r/Σ. */
  final double[] out;

  /** With {@link #azimuthal}, the derivatives along two Cartesian unit vectors across the ray. */
  final double[] polar;

  final double[] azimuthal;
  final double[] box;

  Jets(int capacity) {
    value = new double[capacity];
    in = new double[capacity];
    out = new double[capacity];
    polar = new double[capacity];
    azimuthal = new double[capacity];
    box = new double[capacity];
  }
}
