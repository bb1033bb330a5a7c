package selfforce.spectral;

/** Polynomials on [−1, 1], held by their values at the Chebyshev-Lobatto nodes. */
final class Chebyshev {
  /** The filter's exponent: the mode at 80% of the greatest degree feels 0.1% of the last one's. */
  private static final int FILTER_ORDER = 32;

  private final int degree;
  private final double[] nodes;

  Chebyshev(int size) {
    degree = size - 1;
    nodes = new double[size];
    for (int i = 0; i < size; i++) {
      nodes[i] = node(i, size);
    }
  }

  /** The nodes increase from exactly −1 to exactly 1. */
  static double node(int i, int size) {
    return StrictMath.sin(Math.PI * (2 * i - size + 1) / (2 * size - 2));
  }

  /** A bound on the eigenvalues of d/dx with the value at the inflow end given. */
  static double advectionRate(int size) {
    return 0.089 * (size - 1) * (size - 1) + 1.4;
  }

  /** d/dx. Each diagonal entry makes its row's sum vanish, which loses the fewest digits. */
  double[][] derivative() {
    double[][] matrix = new double[degree + 1][degree + 1];
    for (int i = 0; i <= degree; i++) {
      for (int j = 0; j <= degree; j++) {
        if (j != i) {
          matrix[i][j] = barycentric(j) / barycentric(i) / (nodes[i] - nodes[j]);
          matrix[i][i] -= matrix[i][j];
        }
      }
    }
    return matrix;
  }

  /** The weight of each node in the value at x. */
  double[] interpolation(double x) {
    double[] weights = new double[degree + 1];
    double sum = 0;
    for (int j = 0; j <= degree; j++) {
      if (Math.abs(x - nodes[j]) < Math.ulp(1.0)) {
        weights = new double[degree + 1];
        weights[j] = 1;
        return weights;
      }
      weights[j] = barycentric(j) / (x - nodes[j]);
      sum += weights[j];
    }
    for (int j = 0; j <= degree; j++) {
      weights[j] /= sum;
    }
    return weights;
  }

  /**
   * The change that multiplies the coefficient of T_k by exp(−strength (k/degree)³²). What it takes
   * from T_k it gives to T_{k−2}, so the values at the ends, which neighbours share, stay (Boyd
   * 1998).
   */
  double[][] filter(double strength) {
    double[][] change = new double[degree + 1][degree + 1];
    double[] mode = new double[degree + 1];
    double[] lower = new double[degree + 1];
    for (int k = 2; k <= degree; k++) {
      double loss = StrictMath.expm1(-strength * StrictMath.pow((double) k / degree, FILTER_ORDER));
      for (int j = 0; j <= degree; j++) {
        mode[j] = StrictMath.cos(Math.PI * k * j / degree);
        lower[j] = StrictMath.cos(Math.PI * (k - 2) * j / degree);
      }
      for (int i = 1; i < degree; i++) {
        for (int j = 0; j <= degree; j++) {
          double coefficient = 2 * halvedAtEnds(k) * halvedAtEnds(j) * mode[j] / degree;
          change[i][j] += loss * (mode[i] - lower[i]) * coefficient;
        }
      }
    }
    return change;
  }

  private double barycentric(int j) {
    return j % 2 == 0 ? halvedAtEnds(j) : -halvedAtEnds(j);
  }

  private double halvedAtEnds(int j) {
    return j == 0 || j == degree ? 0.5 : 1;
  }
}
