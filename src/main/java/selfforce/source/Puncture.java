package selfforce.source;

/** A singular field at one time, before it is windowed. */
interface Puncture {
  /** The charge's Cartesian position. */
  double[] position();

  /** ψˢ along a ray that is aimed for this position. */
  Jets evaluate(Ray ray);
}
