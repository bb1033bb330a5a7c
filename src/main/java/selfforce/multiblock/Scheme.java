package selfforce.multiblock;

import java.util.List;
import java.util.Locale;
import selfforce.core.Key;
import selfforce.core.Settings;
import selfforce.engine.EngineKeys;
import selfforce.numerics.BandMatrix;

/**
 * The time step and the filter.
 *
 * @param filterInterval the steps between two passes of the filter
 */
record Scheme(double timeStep, double dissipation, int filterInterval) {
  static final Key<Double> DISSIPATION =
      Key.real("grid.dissipation", 0, 5)
          .in("1/M")
          .byDefault("0.5")
          .meaning("The rate at which the filter damps the shortest wave along each axis.");
  static final List<Key<?>> KEYS = List.of(DISSIPATION);

  /** The Runge-Kutta scheme is stable for λ·dt up to this size on the negative real axis. */
  private static final double REAL_LIMIT = 4.65;

  /** The penalties' fastest decay, which is at a block's corner, in units of speed over h₀. */
  private static final double CORNER_DECAY = 1.5;

  private static final double SAFETY = 0.96;

  /** The share of the shortest wave that one pass of the filter takes, at most. */
  private static final double FILTER_BITE = 0.3;

  static Scheme from(Settings settings, Grid grid) {
    double limit = SAFETY * stableStep(grid);
    double timeStep =
        settings.get(
            EngineKeys.TIME_STEP, Double.parseDouble(String.format(Locale.ROOT, "%.2e", limit)));
    double dissipation = settings.get(DISSIPATION, 0.5);
    return new Scheme(
        timeStep, dissipation, (int) Math.clamp(FILTER_BITE / (dissipation * timeStep), 1, 16));
  }

  /**
   * The radial factors, and the sum in quadrature, are fitted to the measured limits of all
   * operators.
   */
  private static double stableStep(Grid grid) {
    double angular = CORNER_DECAY / REAL_LIMIT / grid.angular.weight(0);
    double radial = Math.max(0.7 / grid.radial.spacing(), 0.13 / grid.radial.weight(0));
    double rate = 0;
    for (int k = 0; k < grid.radii.length; k++) {
      rate =
          Math.max(
              rate, StrictMath.hypot(angular * grid.angularSpeed(k), radial * grid.radialSpeed(k)));
    }
    return 1 / rate;
  }

  boolean filtersAt(long step) {
    return dissipation > 0 && step % filterInterval == 0;
  }

  /** What a pass of the filter adds along an angle. */
  BandMatrix angularFilter(Grid grid) {
    return grid.angular.dissipation(-bite());
  }

  /** What it adds along the radius, plus the field itself. */
  BandMatrix radialFilter(Grid grid) {
    BandMatrix change = grid.radial.dissipation(-bite());
    return new BandMatrix(
        change.size(),
        change.closure(),
        change.reach(),
        (row, column) -> change.at(row, column) + (row == column ? 1 : 0));
  }

  private double bite() {
    return Math.min(FILTER_BITE, dissipation * timeStep * filterInterval);
  }
}
