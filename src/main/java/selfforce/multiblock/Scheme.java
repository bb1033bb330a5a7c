package selfforce.multiblock;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import selfforce.core.Key;
import selfforce.core.Settings;
import selfforce.engine.EngineKeys;
import selfforce.engine.RungeKutta;
import selfforce.numerics.BandMatrix;

/**
 * The time step, and the dissipation of the penalties and the filter.
 *
 * @param upwind the strength σ of the {@link FacePenalty} at each radius
 * @param filterInterval the steps between two passes of the filter
 */
record Scheme(double timeStep, double[] upwind, double dissipation, int filterInterval) {
  static final Key<Double> DISSIPATION =
      Key.real("grid.dissipation", 0, 5)
          .in("1/M")
          .byDefault("0.5")
          .meaning("The rate at which the filter damps the shortest wave along each axis.");
  static final Key<Double> PENALTY =
      Key.real("grid.penalty", 0, 10)
          .byDefault("0.3")
          .meaning(
              "The upwind share of the face penalty where the cells are smallest. It grows outward, up to 1.");
  static final List<Key<?>> KEYS = List.of(DISSIPATION, PENALTY);

  /** The Runge-Kutta scheme is stable for λ·dt up to this size on the negative real axis. */
  private static final double REAL_LIMIT = 4.65;

  /**
   * What a block's corner adds to the angular operator's highest frequency, and to the penalty's
   * rate.
   */
  private static final double CORNER_FREQUENCY =
      Double.parseDouble(System.getProperty("cf", "2.1"));

  private static final double CORNER_PENALTY = 2.6;

  /** The share of the shortest wave that one pass of the filter takes, at most. */
  private static final double FILTER_BITE = 0.3;

  static Scheme from(Settings settings, Grid grid) {
    double[] speeds = new double[grid.radii.length];
    Arrays.setAll(speeds, grid::angularSpeed);
    double fastest = Arrays.stream(speeds).max().orElseThrow();
    double penalty = settings.get(PENALTY, 1.0);
    double[] upwind = Arrays.stream(speeds).map(c -> Math.min(1, penalty * fastest / c)).toArray();
    double limit = stableStep(grid, speeds, upwind);
    double timeStep =
        settings.get(
            EngineKeys.TIME_STEP, Double.parseDouble(String.format(Locale.ROOT, "%.2e", limit)));
    double dissipation = settings.get(DISSIPATION, 0.5);
    return new Scheme(
        timeStep,
        upwind,
        dissipation,
        (int) Math.clamp(FILTER_BITE / (dissipation * timeStep), 1, 16));
  }

  private static double stableStep(Grid grid, double[] speeds, double[] upwind) {
    double angularWave = CORNER_FREQUENCY * grid.angular.maxWavenumber();
    double radialWave = grid.radial.maxWavenumber();
    double frequency = 0;
    double decay =
        grid.map.reachesInfinity()
            ? 0
            : grid.radialSpeed(speeds.length - 1) / grid.radial.weight(0);
    for (int k = 0; k < speeds.length; k++) {
      frequency =
          Math.max(
              frequency,
              StrictMath.hypot(angularWave * speeds[k], radialWave * grid.radialSpeed(k)));
      decay = Math.max(decay, CORNER_PENALTY * upwind[k] * speeds[k] / grid.angular.weight(0));
    }
    return Math.min(RungeKutta.IMAGINARY_LIMIT / frequency, REAL_LIMIT / decay);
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
