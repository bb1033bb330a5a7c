package selfforce.validation;

import static selfforce.validation.Runs.references;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import selfforce.analysis.Analysis;
import selfforce.analysis.Findings;
import selfforce.analysis.RunRecord;

/** The long checks of the spectral engine on hyperboloidal slices: spin, and high eccentricity. */
final class SliceChecks {
  private static final String ECCENTRIC = "orbit.semi_latus_rectum=8.5 orbit.eccentricity=0.9";
  private static final String GENERIC =
      "black_hole.spin=0.9 orbit.semi_latus_rectum=6 orbit.eccentricity=0.8 orbit.inclination=45";
  private static final String EXTREME =
      "black_hole.spin=0.99 orbit.semi_latus_rectum=4.95 orbit.eccentricity=0.98";

  private SliceChecks() {}

  static Map<String, Function<Runs, List<Measure>>> all() {
    Map<String, Function<Runs, List<Measure>>> checks = new LinkedHashMap<>();
    for (double[] row : references("kerr.csv")) {
      checks.put("slices-kerr-a" + row[0], runs -> circle(runs, row, 1e-6));
    }
    checks.put("slices-limit", runs -> circle(runs, references("kerr.csv").getLast(), 1e-8));
    for (double[] row : references("warburton-barack.csv")) {
      checks.put("slices-published-r" + (int) row[1], runs -> circle(runs, row, 1e-4));
    }
    checks.put("slices-eccentric", SliceChecks::eccentric);
    checks.put("slices-generic", SliceChecks::generic);
    checks.put(
        "slices-extreme", runs -> balance(geodesic(runs, EXTREME, "run.accuracy=0.05"), 1e-3));
    checks.put("slices-ringing", runs -> RingingChecks.all(runs, EXTREME));
    checks.put("slices-long", SliceChecks::longRun);
    return checks;
  }

  private static List<Measure> circle(Runs runs, double[] row, double accuracy) {
    String keys =
        "black_hole.spin=" + row[0] + " orbit.radius=" + row[1] + " run.accuracy=" + accuracy;
    return List.of(CircleChecks.kerrError(runs.run("spectral", keys), row, accuracy));
  }

  static Run geodesic(Runs runs, String orbit, String keys) {
    return runs.run("eccentric", "run.engine=spectral observe.multipole_files=false", orbit, keys);
  }

  private static List<Measure> eccentric(Runs runs) {
    Run run = geodesic(runs, ECCENTRIC, "run.accuracy=1e-4");
    Run finer = geodesic(runs, ECCENTRIC, "run.accuracy=1e-5");
    List<Measure> measures = new ArrayList<>(balance(run, 1e-4));
    measures.add(Measure.atMost("point-stages", (double) run.summary().pointStages(), 3e10));
    double period = run.orbit().averagingPeriod();
    for (String name : List.of("F_t", "F_r", "F_phi")) {
      // The finer run is read as late as it can be, so that the two share less of their transient.
      Signal exact = finer.force(name);
      double error =
          run.force(name)
              .distance(t -> exact.at(t + period < exact.end() ? t + period : t), period);
      measures.add(
          Measure.atMost(
              name + " against a finer run", error / exact.distance(_ -> 0, period), 1e-4));
    }
    return measures;
  }

  /** F_r is smooth if a cubic through its neighbours predicts it, where the charge is far out. */
  private static List<Measure> generic(Runs runs) {
    Run run = geodesic(runs, GENERIC, "run.accuracy=1e-2");
    List<Measure> measures = new ArrayList<>(balance(run, 1e-4));
    Signal force = run.force("F_r");
    Signal radius = run.path("r");
    double period = run.orbit().averagingPeriod();
    double ripple =
        force
            .lastTimes(period)
            .filter(
                t -> t < force.end() - 12 && radius.at(t) > 20 && radius.at(t + 1) > radius.at(t))
            .map(
                t ->
                    force.at(t)
                        - (4 * (force.at(t - 3) + force.at(t + 3))
                                - force.at(t - 6)
                                - force.at(t + 6))
                            / 6)
            .map(Math::abs)
            .max()
            .orElseThrow();
    measures.add(
        Measure.atMost(
            "ripple of F_r beyond r = 20, over its peak",
            ripple / force.distance(_ -> 0, period),
            1e-4));
    return measures;
  }

  private static List<Measure> balance(Run run, double tolerance) {
    Findings found = Analysis.means(new RunRecord(run.directory()));
    return List.of("energy", "angular_momentum").stream()
        .map(
            name ->
                Measure.relative(
                    "loss of " + name + " against its flux",
                    -found.value("rates." + name),
                    found.value("fluxes." + name + "_horizon")
                        + found.value("fluxes." + name + "_infinity"),
                    tolerance))
        .toList();
  }

  private static List<Measure> longRun(Runs runs) {
    Run run =
        runs.run("spectral", "black_hole.spin=0.99 orbit.radius=4 run.accuracy=1e-2 time.end=5000");
    return List.of(SpectralChecks.drift(run));
  }
}
