package selfforce.source;

/** A function of one variable, with its first two derivatives, at the points of a {@link Ray}. */
final class Curve {
  final double[] value;
  final double[] slope;
  final double[] curvature;

  Curve(int capacity) {
    value = new double[capacity];
    slope = new double[capacity];
    curvature = new double[capacity];
  }

  void set(int k, double value, double slope, double curvature) {
    this.value[k] = value;
    this.slope[k] = slope;
    this.curvature[k] = curvature;
  }
}
