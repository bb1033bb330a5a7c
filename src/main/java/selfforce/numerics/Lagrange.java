package selfforce.numerics;

import java.util.function.IntToDoubleFunction;

/** Polynomial interpolation to one point: the weights of the nodes from {@code first} on. */
public record Lagrange(int first, double[] weights) {
  public static Lagrange on(IntToDoubleFunction nodes, int first, int count, double x) {
    double[] weights = new double[count];
    for (int m = 0; m < count; m++) {
      double above = 1;
      double below = 1;
      for (int other = 0; other < count; other++) {
        if (other != m) {
          above *= x - nodes.applyAsDouble(first + other);
          below *= nodes.applyAsDouble(first + m) - nodes.applyAsDouble(first + other);
        }
      }
      weights[m] = above / below;
    }
    return new Lagrange(first, weights);
  }

  /** Interpolation on the integers, from an even number of them centred on x. */
  public static Lagrange centred(int count, double x) {
    return on(i -> i, Math.toIntExact((long) Math.floor(x)) + 1 - count / 2, count, x);
  }

  public int count() {
    return weights.length;
  }
}
