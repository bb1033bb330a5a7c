package selfforce.source;

import selfforce.orbit.Orbit;

/** The tuned defaults of the singular field and the wide window. */
record SourceDefaults(
    int order, double taper, double windowStart, double windowEnd, int windowSmoothness) {

  /** The default grids are made for this order or a higher one. */
  static final int LEAST_ORDER = 7;

  /** The defaults for an orbit, when the force should have a given relative error. */
  static SourceDefaults of(Orbit orbit, double accuracy) {
    double r = orbit.maxRadius();
    int order = accuracy <= 1e-5 ? 11 : accuracy < 1e-3 ? 9 : LEAST_ORDER;
    // The short waves of a close passage need a fine radial grid, which holds a steeper window.
    double end = (2.6 + 1.4 * orbit.minRadius() / r) * r;
    return new SourceDefaults(order, taper(orbit, order), 1.2 * r, end, 10);
  }

  /** L/r at the orbit's greatest radius. */
  static double taper(Orbit orbit, int order) {
    return distantTaper(order) * Taper.shortening(orbit.maxRadius());
  }

  /** L/r far from the hole. Higher orders grow faster, so they need a shorter one. */
  static double distantTaper(int order) {
    return 0.66 - 0.0375 * Math.max(0, order - 7);
  }
}
