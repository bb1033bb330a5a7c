package selfforce.source;

/** A function of the radius alone. */
@FunctionalInterface
interface RadialFunction {
  /** Sets point k of the curve to the function and its derivatives at a radius. */
  void evaluate(double radius, Curve curve, int k);
}
