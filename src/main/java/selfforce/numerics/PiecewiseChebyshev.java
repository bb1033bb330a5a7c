package selfforce.numerics;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/** A function of one variable as a Chebyshev series on each of several adjacent panels. */
public final class PiecewiseChebyshev implements DoubleUnaryOperator {
  private final double[] edges;
  private final double[][] coefficients;

  private PiecewiseChebyshev(double[] edges, double[][] coefficients) {
    this.edges = edges.clone();
    this.coefficients = coefficients;
  }

  /** The Gauss-Chebyshev nodes of every panel, in increasing order. None lies on an edge. */
  public static double[] nodes(double[] edges, int perPanel) {
    double[] nodes = new double[(edges.length - 1) * perPanel];
    for (int i = 0; i < nodes.length; i++) {
      int panel = i / perPanel;
      double x = StrictMath.cos(angle(i % perPanel, perPanel));
      nodes[i] = edges[panel] + (edges[panel + 1] - edges[panel]) * (1 + x) / 2;
    }
    return nodes;
  }

  /** The interpolant of values at the {@link #nodes}. */
  public static PiecewiseChebyshev through(double[] edges, double[] values) {
    int size = values.length / (edges.length - 1);
    double[][] coefficients = new double[edges.length - 1][size];
    for (int i = 0; i < values.length; i++) {
      for (int n = 0; n < size; n++) {
        coefficients[i / size][n] +=
            (n == 0 ? 1 : 2) * values[i] * StrictMath.cos(n * angle(i % size, size)) / size;
      }
    }
    return new PiecewiseChebyshev(edges, coefficients);
  }

  /** The value at x. The first and last panels reach on beyond their edges. */
  @Override
  public double applyAsDouble(double x) {
    int found = Arrays.binarySearch(edges, x);
    int panel = Math.clamp(found < 0 ? -found - 2 : found, 0, coefficients.length - 1);
    double mapped = 2 * (x - edges[panel]) / (edges[panel + 1] - edges[panel]) - 1;
    return clenshaw(coefficients[panel], mapped);
  }

  /** The integral from the first edge. */
  public PiecewiseChebyshev integral() {
    double[][] integrals = new double[coefficients.length][];
    double reached = 0;
    for (int panel = 0; panel < integrals.length; panel++) {
      double[] c = Arrays.copyOf(coefficients[panel], coefficients[panel].length + 2);
      double[] sum = new double[c.length - 1];
      double halfWidth = (edges[panel + 1] - edges[panel]) / 2;
      for (int n = 1; n < sum.length; n++) {
        sum[n] = halfWidth * ((n == 1 ? 2 : 1) * c[n - 1] - c[n + 1]) / (2 * n);
      }
      sum[0] = reached - clenshaw(sum, -1);
      reached = clenshaw(sum, 1);
      integrals[panel] = sum;
    }
    return new PiecewiseChebyshev(edges, integrals);
  }

  private static double angle(int node, int size) {
    return Math.PI * (size - node - 0.5) / size;
  }

  private static double clenshaw(double[] c, double x) {
    double next = 0;
    double afterNext = 0;
    for (int n = c.length - 1; n > 0; n--) {
      double here = c[n] + 2 * x * next - afterNext;
      afterNext = next;
      next = here;
    }
    return c[0] + x * next - afterNext;
  }
}
