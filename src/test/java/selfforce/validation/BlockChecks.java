package selfforce.validation;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import selfforce.setup.Plan;
import selfforce.setup.Setup;

/** The long checks of six blocks on hyperboloidal slices. */
final class BlockChecks {
  private static final String ELONGATED = "orbit.semi_latus_rectum=8.5 orbit.eccentricity=0.9";
  private static final String GENERIC =
      "black_hole.spin=0.7 orbit.semi_latus_rectum=6 orbit.eccentricity=0.2 orbit.inclination=35";

  private BlockChecks() {}

  static Map<String, Function<Runs, List<Measure>>> all() {
    Map<String, Function<Runs, List<Measure>>> checks = new LinkedHashMap<>();
    checks.put("blocks-limit", BlockChecks::limit);
    checks.put("blocks-plan", _ -> List.of(plan()));
    checks.put("blocks-e0.9", runs -> againstSpectral(runs, ELONGATED, 1e-2));
    checks.put("blocks-generic", runs -> againstSpectral(runs, GENERIC + " time.end=550", 1e-3));
    checks.put("blocks-long", BlockChecks::longRun);
    return checks;
  }

  private static List<Measure> limit(Runs runs) {
    Run run = runs.run("precise", "run.accuracy=1e-6");
    return List.of(
        CircleChecks.error(run, 1, 1e-6),
        Measure.atMost("point-stages", (double) run.summary().pointStages(), 2e11));
  }

  private static Measure plan() {
    List<String> keys = List.of((ELONGATED + " run.accuracy=1e-4").split(" "));
    Setup setup = Setup.load(Runs.ROOT.resolve("configs/eccentric.toml"), keys);
    return Measure.atMost("point-stages at e = 0.9", Plan.of(setup, 1, 1).pointStages(), 2e12);
  }

  /** Each component over the last period, relative to its own peak. */
  private static List<Measure> againstSpectral(Runs runs, String orbit, double accuracy) {
    Run blocks = runs.run("eccentric", orbit, "run.accuracy=" + accuracy);
    String finer = "run.engine=spectral run.accuracy=" + accuracy / 10;
    String same = orbit.replaceAll(" time.end=.*", "");
    Run spectral = runs.run("eccentric", same, finer, "time.end=" + (blocks.summary().time() + 5));
    double period = blocks.orbit().averagingPeriod();
    List<Measure> measures = new ArrayList<>();
    for (String column : List.of("F_t", "F_r", "F_theta", "F_phi")) {
      if (!(column.equals("F_theta") && blocks.orbit().equatorial())) {
        Signal force = blocks.force(column);
        double difference = force.distance(spectral.force(column)::at, period);
        double peak = force.distance(t -> 0, period);
        measures.add(Measure.atMost(column + " against spectral", difference / peak, accuracy));
      }
    }
    return measures;
  }

  /**
   * The grid's noise repeats every quarter turn. That holds a whole number of steps here, since the
   * samples would otherwise alias the noise's high harmonics into a slow beat.
   */
  private static List<Measure> longRun(Runs runs) {
    double quarterTurn = Math.PI / 2 * (5 * Math.sqrt(5) + 0.99);
    String grid = "grid.angular_points=17 grid.radial_points=32 time.step=" + quarterTurn / 43;
    String orbit = "black_hole.spin=0.99 orbit.radius=5 time.end=5000";
    Run run = runs.run("quick", orbit, "grid.slices=hyperboloidal", grid);
    Signal force = run.force("F_t");
    double early = force.smoothMean(1500, 2500);
    Signal noise = force.with(force, (f, _) -> (f - early) * (f - early));
    return List.of(
        Measure.relative(
            "drift of F_t from 2000M to 4500M", force.smoothMean(4000, 5000), early, 1e-6),
        Measure.relative(
            "growth of its noise",
            noise.smoothMean(4000, 5000),
            noise.smoothMean(1500, 2500),
            0.01));
  }
}
