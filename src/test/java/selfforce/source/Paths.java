package selfforce.source;

import selfforce.orbit.Worldline;

/** Worldlines that obey no equation of motion. */
final class Paths {
  /** An accelerated path that leaves its plane and changes its radius. */
  static final Worldline WANDERING =
      (time, degree) ->
          new double[][] {
            cosine(8, 0.04, 0, time, degree),
            cosine(7, 0.05, -1.3, time, degree),
            cosine(3, 0.07, -1, time, degree)
          };

  private Paths() {}

  private static double[] cosine(double size, double rate, double phase, double time, int degree) {
    double[] series = new double[degree + 1];
    double scale = size;
    for (int n = 0; n <= degree; n++) {
      series[n] = scale * Math.cos(rate * time + phase + n * Math.PI / 2);
      scale *= rate / (n + 1);
    }
    return series;
  }
}
