package selfforce.numerics;

import org.apache.commons.math3.util.CombinatoricsUtils;

/**
 * The regularized incomplete beta function I_x(n, n): a polynomial that rises from 0 at x = 0 to 1
 * at x = 1, with a slope proportional to [x(1 − x)]ⁿ⁻¹. It is constant outside that interval.
 */
public final class SmoothStep {
  private final int n;

  /** 1 / B(n, n). */
  private final double norm;

  /** A step with n − 1 continuous derivatives, for n from 2 to 30. */
  public SmoothStep(int n) {
    this.n = n;
    norm = n * (double) CombinatoricsUtils.binomialCoefficient(2 * n - 1, n);
  }

  public double value(double x) {
    if (x > 0.5) {
      return 1 - value(1 - x);
    }
    if (x <= 0) {
      return 0;
    }
    // The tail of a binomial distribution, whose terms are all positive.
    double term = slope(x) * x / n;
    double sum = 0;
    for (int j = n; j < 2 * n; j++) {
      sum += term;
      term *= (2 * n - 1 - j) * x / ((j + 1) * (1 - x));
    }
    return sum;
  }

  public double slope(double x) {
    return bump(x, n - 1);
  }

  public double curvature(double x) {
    return (n - 1) * (1 - 2 * x) * bump(x, n - 2);
  }

  private double bump(double x, int power) {
    double result = x > 0 && x < 1 ? norm : 0;
    for (int i = 0; i < power && result != 0; i++) {
      result *= x * (1 - x);
    }
    return result;
  }
}
