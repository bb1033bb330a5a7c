package selfforce.orbit;

import org.apache.commons.math3.special.Erf;

/**
 * How the charge vanishes at the end of a plunge: as an error function, because the singular field
 * takes as many of its derivatives as its order. The tails, below 2e-5, are cut off.
 *
 * @param start infinite until the plunge is in sight
 */
record Fade(double start) {
  static final Fade NONE = new Fade(Double.POSITIVE_INFINITY);
  static final double DURATION = 6;
  private static final double WIDTH = DURATION / 6;

  double end() {
    return start + DURATION;
  }

  /** See {@link Worldline#charge}. */
  double[] series(double time, int degree) {
    double[] series = new double[degree + 1];
    if (time <= start || time >= end()) {
      series[0] = time <= start ? 1 : 0;
      return series;
    }
    double x = (time - start - DURATION / 2) / WIDTH;
    series[0] = Erf.erfc(x) / 2;
    // The terms of the slope, a Gaussian, follow from slope′ = −2x slope / WIDTH.
    double previous = 0;
    double slope = -StrictMath.exp(-x * x) / (Math.sqrt(Math.PI) * WIDTH);
    for (int n = 1; n <= degree; n++) {
      series[n] = slope / n;
      double next = -2 * (x * slope + previous / WIDTH) / (WIDTH * n);
      previous = slope;
      slope = next;
    }
    return series;
  }
}
