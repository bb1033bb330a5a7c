package selfforce.spectral;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Collections;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import selfforce.comm.ThreadRanks;
import selfforce.core.Settings;
import selfforce.engine.EngineKeys;
import selfforce.engine.Evolutions;
import selfforce.job.Runs;
import selfforce.problem.FieldPoint;
import selfforce.setup.Setup;

class StabilityTest {
  /** Noise holds every discrete mode, also those that violate the constraint. */
  @Property(tries = 4, seed = "7")
  void noiseDoesNotGrowInAnyHarmonicAtTheDefaultTimeStep(
      @ForAll @IntRange(min = 4, max = 40) int orbitRadius,
      @ForAll @IntRange(min = 6, max = 16) int latitudes,
      @ForAll @IntRange(min = 30, max = 70) int radialPoints,
      @ForAll boolean finite,
      @ForAll boolean insideHorizon) {
    Settings settings =
        Evolutions.grid(latitudes, radialPoints)
            .with(EngineKeys.INNER_RADIUS, insideHorizon ? 1.8 : 2);
    if (finite) {
      settings.with(EngineKeys.OUTER_END, "boundary");
      settings.with(EngineKeys.OUTER_RADIUS, 5.0 * orbitRadius);
    }
    var zero = new FieldPoint(0, 0, 0, 0, 0, 0);
    var problem =
        Evolutions.sourceFree(
            orbitRadius, (r, nodes) -> Collections.nCopies(nodes.size(), zero), true);
    try (var run = Evolutions.spectral(settings, problem)) {
      Evolutions.restore(run, new Random(1).doubles(run.design().stateSize(), -1, 1).toArray());
      Evolutions.advanceTo(run, 500);
      double[] early = Evolutions.modeState(run);
      Evolutions.advanceTo(run, 1500);
      double[] late = Evolutions.modeState(run);
      for (int from = 0; from < run.design().points(); from += radialPoints) {
        double before = largest(early, from, radialPoints);
        double after = largest(late, from, radialPoints);
        // The noise that a finite boundary holds, and the lowest modes' tails, settle slowly.
        boolean slow =
            finite || ((SpectralDesign) run.design()).modes.degree(from / radialPoints) < 3;
        double allowed = slow ? 3 * before : before;
        assertTrue(after <= allowed, "mode " + from / radialPoints + ": " + before + ", " + after);
      }
    }
  }

  /** Large shells filter more modes than the small ones above do. */
  @Example
  void noiseDoesNotGrowOnLargeShells() {
    noiseDoesNotGrowInAnyHarmonicAtTheDefaultTimeStep(20, 4, 200, false, false);
  }

  /** An innermost shell that reaches the orbit must evolve every degree. */
  @Example
  void withSpinHighDegreesGrowInAWideInnermostShellButNotOnADefaultGrid() {
    String keys =
        """
        run.engine = 'spectral'
        black_hole.spin = 0.99
        orbit.radius = 20
        source.order = 4
        grid.angular_points = 31
        grid.radial_points = 96
        """;
    assertTrue(StabilityCheck.isStable((SpectralDesign) Runs.setup(keys).design(), 1e5));
    Runs.assertRefused(
        () -> Runs.setup(keys, "spectral.interfaces=[20, 30, 45, 70, 140]", "time.end=1e4"),
        "spectral.interfaces",
        "unstable");
  }

  /** No mode grows at the longest stable step, but the gain of twenty shells is enormous there. */
  @Example
  void aLongRowOfShellsHardlyMagnifiesNoiseOnItsWayOut() {
    double step = manyShells("time.step=default").design().timeStep();
    double physical = greatestNoise(step / 2);
    assertTrue(greatestNoise(step) < 10 * physical);
    assertTrue(greatestNoise(1.2 * step) > 100 * physical);
  }

  private static Setup manyShells(String step) {
    return Runs.setup(
        "run.engine='spectral'\norbit.radius=10\ngrid.slices='hyperboloidal'",
        "grid.angular_points=4",
        "grid.radial_points=320",
        step);
  }

  private static double greatestNoise(double step) {
    try (var run = manyShells("time.step=" + step).newEvolution(ThreadRanks.single(), 1).start()) {
      Evolutions.scramble(run, 1);
      double most = 0;
      while (run.time() < 8) {
        run.step();
        double[] state = Evolutions.modeState(run);
        most = Math.max(most, largest(state, 0, state.length));
      }
      return most;
    }
  }

  private static double largest(double[] values, int from, int count) {
    return Arrays.stream(values, from, from + count).map(Math::abs).max().orElseThrow();
  }
}
