package selfforce.numerics;

import java.util.Arrays;

/** An interval with the nodes, norm, derivative and dissipation of a summation-by-parts family. */
public final class SbpAxis {
  /** The order of the differences that the dissipation squares, which is also its reach. */
  public static final int DISSIPATION_REACH = 5;

  /** From this node on, the nodes of every family are equispaced. */
  private static final int FIRST_EVEN_NODE = 4;

  private final SbpFamily family;
  private final int size;
  private final double spacing;
  private final double[] nodes;

  public SbpAxis(SbpFamily family, int size, double from, double to) {
    this.family = family;
    this.size = size;
    spacing = (to - from) / (family.node((size - 1) / 2) + family.node(size / 2));
    nodes = new double[size];
    for (int i = 0; i < size; i++) {
      nodes[i] =
          i == fromEnd(i)
              ? from + spacing * family.node(i)
              : to - spacing * family.node(fromEnd(i));
    }
    if (size % 2 == 1) {
      nodes[size / 2] = (from + to) / 2;
    }
  }

  public int size() {
    return size;
  }

  /** The distance between interior nodes. */
  public double spacing() {
    return spacing;
  }

  public double node(int i) {
    return nodes[i];
  }

  /** A node's weight in the norm, which is a quadrature of the interior's order. */
  public double weight(int i) {
    return spacing * family.weight(fromEnd(i));
  }

  public BandMatrix derivative() {
    return new BandMatrix(
        size,
        family.closure(),
        family.reach(),
        (row, column) ->
            (row == fromEnd(row)
                    ? family.q(row, column)
                    : -family.q(size - 1 - row, size - 1 - column))
                / weight(row));
  }

  /**
   * H⁻¹D₅ᵀD₅ from fifth divided differences, scaled so that the shortest interior wave has the
   * eigenvalue {@code strength}. It takes energy from every vector but the quartics.
   */
  public BandMatrix dissipation(double strength) {
    int closure = FIRST_EVEN_NODE + DISSIPATION_REACH;
    int windows = size - DISSIPATION_REACH;
    double[][] differences = new double[Math.min(windows, FIRST_EVEN_NODE + 1)][];
    Arrays.setAll(differences, this::difference);
    return new BandMatrix(
        size,
        closure,
        DISSIPATION_REACH,
        (row, column) -> {
          double sum = 0;
          int last = Math.min(windows - 1, Math.min(row, column));
          for (int w = Math.max(0, Math.max(row, column) - DISSIPATION_REACH); w <= last; w++) {
            boolean low = 2 * w < windows;
            int window = low ? w : windows - 1 - w;
            double[] d = differences[Math.min(window, FIRST_EVEN_NODE)];
            sum +=
                low
                    ? d[row - w] * d[column - w]
                    : d[DISSIPATION_REACH - (row - w)] * d[DISSIPATION_REACH - (column - w)];
          }
          return strength * sum / family.weight(fromEnd(row));
        });
  }

  /** The divided difference on six nodes from the given one, with the size of the interior's. */
  private double[] difference(int first) {
    if (first >= FIRST_EVEN_NODE) {
      return Arrays.stream(new double[] {-1, 5, -10, 10, -5, 1}).map(d -> d / 32).toArray();
    }
    double[] d = new double[DISSIPATION_REACH + 1];
    double square = 0;
    for (int m = 0; m < d.length; m++) {
      d[m] = 1;
      for (int other = 0; other < d.length; other++) {
        d[m] /= other == m ? 1 : nodes[first + m] - nodes[first + other];
      }
      square += d[m] * d[m] / family.weight(fromEnd(first + m));
    }
    double scale = Math.sqrt(252.0 / 1024 / square);
    return Arrays.stream(d).map(x -> x * scale).toArray();
  }

  /** Interpolation from the nodes nearest to x; from one node alone if x is that node. */
  public Lagrange interpolation(double x, int points) {
    int found = Arrays.binarySearch(nodes, x);
    if (found >= 0) {
      return new Lagrange(found, new double[] {1});
    }
    int width = Math.min(points, size);
    return Lagrange.on(this::node, Math.clamp(-found - 1 - width / 2, 0, size - width), width, x);
  }

  private int fromEnd(int i) {
    return Math.min(i, size - 1 - i);
  }
}
