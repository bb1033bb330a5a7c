package selfforce.orbit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import selfforce.comm.ThreadRanks;
import selfforce.evolution.Evolution;
import selfforce.job.Runs;
import selfforce.numerics.Direction;
import selfforce.setup.Setup;

class FadePaceTest {
  private static final String INFALL =
      """
      run.engine = "spectral"
      orbit.energy = 1
      orbit.start_radius = 8
      source.order = 5
      grid.angular_points = 7
      grid.radial_points = 64
      """;

  @Test
  void theFieldThatAPlungeLeavesHardlyDependsOnTheStepOrTheKnots() {
    double coarse = afterTheFade("time.step=0.2", "source.knot_progress=0.08");
    double fine = afterTheFade("time.step=0.1", "source.knot_progress=0.04");
    assertEquals(1, coarse / fine, 1e-3);
  }

  private static double afterTheFade(String... keys) {
    Setup setup = Runs.setup(INFALL, keys);
    FadePace fade = FadePace.of(setup.problem().orbit(), setup.problem().clock()).orElseThrow();
    long steps = Math.round(Math.ceil(fade.end() + 10) / setup.design().timeStep());
    try (Evolution run = setup.newEvolution(ThreadRanks.single(), 1).start()) {
      while (run.stepCount() < steps) {
        run.step();
      }
      return run.engine().sample(4, List.of(new Direction(1, 0, 0))).getFirst().chi();
    }
  }

  @Test
  void onlyTheStepsNearTheFadeAreSplitAndLaterKnotsAreFew() {
    Setup setup = Runs.setup(INFALL, "black_hole.spin=0.99", "orbit.start_radius=30");
    Orbit orbit = setup.problem().orbit();
    FadePace fade = FadePace.of(orbit, setup.problem().clock()).orElseThrow();
    assertEquals(1, fade.parts(fade.start() - 10, 0.2));
    assertEquals(1, fade.parts(fade.end() + 10, 0.2));
    assertTrue(fade.parts(fade.start(), 0.2) * (fade.end() - fade.start()) / 0.2 >= 100);

    Knots knots = Knots.byProgress(orbit, setup.problem().slices().orElseThrow(), 0.05, 8);
    assertTrue(knots.before(fade.end()) - knots.before(fade.start()) >= 75);
    assertTrue(knots.before(fade.end() + 200) - knots.before(fade.end()) < 100);
  }
}
