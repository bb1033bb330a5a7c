package selfforce.numerics;

/** Gauss-Legendre quadrature on [−1, 1]: n nodes integrate polynomials of degree 2n − 1 exactly. */
public final class GaussLegendre {
  private static final int NEWTON_STEPS = 6;

  private final double[] nodes;
  private final double[] weights;

  public GaussLegendre(int size) {
    nodes = new double[size];
    weights = new double[size];
    for (int i = 0; 2 * i < size; i++) {
      double x = 2 * i + 1 == size ? 0 : StrictMath.cos(Math.PI * (i + 0.75) / (size + 0.5));
      double slope = 0;
      for (int step = 0; step < NEWTON_STEPS; step++) {
        double below = 0;
        double value = 1;
        for (int l = 0; l < size; l++) {
          double above = ((2 * l + 1) * x * value - l * below) / (l + 1);
          below = value;
          value = above;
        }
        slope = size * (below - x * value) / ((1 - x) * (1 + x));
        x -= value / slope;
      }
      nodes[i] = -x;
      nodes[size - 1 - i] = x;
      weights[i] = 2 / ((1 - x) * (1 + x) * slope * slope);
      weights[size - 1 - i] = weights[i];
    }
  }

  public int size() {
    return nodes.length;
  }

  /** The nodes increase, and are symmetric about 0 to the bit. */
  public double node(int i) {
    return nodes[i];
  }

  public double weight(int i) {
    return weights[i];
  }
}
