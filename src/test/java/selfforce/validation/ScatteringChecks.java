package selfforce.validation;

import static selfforce.validation.Runs.references;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.commons.math3.fitting.PolynomialCurveFitter;
import org.apache.commons.math3.fitting.WeightedObservedPoints;
import selfforce.analysis.Analysis;
import selfforce.analysis.Findings;
import selfforce.analysis.RunRecord;
import selfforce.analysis.Sampled;
import selfforce.core.Settings;
import selfforce.orbit.Asymptote;
import selfforce.orbit.ChargeState;
import selfforce.orbit.Orbits;
import selfforce.orbit.Outcome;
import selfforce.orbit.Passage;
import selfforce.spacetime.Kerr;

/** Fly-bys and plunges. */
final class ScatteringChecks {
  private static final String KERR = "orbit.impact_parameter=28";
  private static final String INCLINED =
      "orbit.cos_inclination=0.5 run.accuracy=1e-2 orbit.start_radius=250";
  private static final String INFALL = "orbit.energy=1 orbit.start_radius=130 run.accuracy=1e-3";

  private ScatteringChecks() {}

  static Map<String, Function<Runs, List<Measure>>> all() {
    Map<String, Function<Runs, List<Measure>>> checks = new LinkedHashMap<>();
    checks.put("scattering-strong", ScatteringChecks::strong);
    checks.put("scattering-weak", ScatteringChecks::weak);
    for (String spin : List.of("0.9", "-0.9")) {
      String orbit = KERR + " black_hole.spin=" + spin;
      checks.put("scattering-a" + spin + "-level", runs -> balance(analyze(runs, orbit), 1e-3));
      checks.put(
          "scattering-a" + spin + "-inclined",
          runs -> balance(analyze(runs, orbit, INCLINED), 1e-3));
    }
    checks.put("scattering-engines", ScatteringChecks::engines);
    checks.put("scattering-coupled", ScatteringChecks::coupled);
    checks.put("scattering-outcomes", ScatteringChecks::outcomes);
    checks.put("scattering-infall", ScatteringChecks::infall);
    return checks;
  }

  private static Findings analyze(Runs runs, String... settings) {
    return Analysis.of(new RunRecord(runs.run("scattering", settings).directory()));
  }

  private static double of(Findings found, String name) {
    return found.value("scattering." + name);
  }

  /** The values to compare with are from a separate time-domain code, and not published. */
  private static List<Measure> strong(Runs runs) {
    Run run = runs.run("scattering", "run.accuracy=1e-4");
    Findings found = Analysis.of(new RunRecord(run.directory()));
    List<Measure> measures = new ArrayList<>();
    String[] names = {"conservative", "dissipative", "work"};
    double[][] others = {{-0.5506, 3e-3}, {1.352, 3e-3}, {3.162e-2, 3e-4}};
    for (int i = 0; i < names.length; i++) {
      double value = of(found, names[i]);
      double bar = found.error("scattering." + names[i]) / Math.abs(value);
      measures.add(Measure.relative(names[i], value, others[i][0], others[i][1]));
      measures.add(Measure.atMost(names[i] + ": its own bar", bar, 1e-4));
    }
    measures.add(Measure.atMost("point-stages", (double) run.summary().pointStages(), 3e10));
    measures.addAll(balance(found, 1e-4));
    double energy = found.value("orbit.energy");
    double momentum = found.value("orbit.angular_momentum");
    double lost = 1e-5 * of(found, "energy_radiated");
    double turned = 1e-5 * of(found, "angular_momentum_radiated");
    double more = sweep(energy - lost, momentum - turned) - sweep(energy + lost, momentum + turned);
    measures.add(
        Measure.relative(
            "dissipative against linear response", of(found, "dissipative"), more / 4e-5, 1e-4));
    return measures;
  }

  /** The geodesic's angle without spin, up to whole turns. */
  private static double sweep(double energy, double angularMomentum) {
    Settings keys =
        new Settings().with(Orbits.ENERGY, energy).with(Orbits.ANGULAR_MOMENTUM, angularMomentum);
    var orbit = (Passage) Orbits.from(keys, new Kerr(0));
    ChargeState periapsis = orbit.state(orbit.closestTime());
    return Asymptote.of(periapsis, -1).angleTo(Asymptote.of(periapsis, 1).direction());
  }

  private static List<Measure> balance(Findings found, double tolerance) {
    return List.of(
        Measure.relative(
            "work against radiation", of(found, "work"), of(found, "energy_radiated"), tolerance),
        Measure.relative(
            "L lost against radiation",
            of(found, "angular_momentum_lost"),
            of(found, "angular_momentum_radiated"),
            tolerance));
  }

  /** The leading post-Minkowskian terms are −π/(4b²) and 2E (1 + v²)²/(3v³b³). */
  private static List<Measure> weak(Runs runs) {
    var conservative = new WeightedObservedPoints();
    var dissipative = new WeightedObservedPoints();
    List<Measure> measures = new ArrayList<>();
    for (double b : new double[] {100, 200, 400, 800}) {
      // The work is a part in b of the force's swings, so the start and the grid must grow with b.
      String start = "orbit.start_radius=" + Math.round(13 * b * Math.cbrt(b));
      String keys =
          "run.accuracy=1e-2 grid.angular_points=%d orbit.speed=0.5".formatted(b > 400 ? 19 : 15);
      Findings found = analyze(runs, keys, start, "orbit.impact_parameter=" + b);
      conservative.add(100 / b, of(found, "conservative") * b * b);
      dissipative.add(100 / b, of(found, "dissipative") * b * b * b);
      measures.add(
          Measure.relative(
              "work against radiation, b = " + b,
              of(found, "work"),
              of(found, "energy_radiated"),
              1e-2));
    }
    PolynomialCurveFitter fit = PolynomialCurveFitter.create(2);
    double radiative = 2 / Math.sqrt(0.75) * 1.25 * 1.25 / (3 * 0.125);
    measures.add(
        Measure.relative(
            "conservative, leading term", fit.fit(conservative.toList())[0], -Math.PI / 4, 1e-2));
    measures.add(
        Measure.relative(
            "dissipative, leading term", fit.fit(dissipative.toList())[0], radiative, 1e-2));
    return measures;
  }

  private static List<Measure> engines(Runs runs) {
    String orbit = KERR + " black_hole.spin=0.9";
    Findings spectral = analyze(runs, orbit);
    Findings blocks = analyze(runs, orbit, "run.engine=multiblock run.accuracy=1e-2");
    return List.of("conservative", "dissipative", "work").stream()
        .map(name -> Measure.relative(name, of(blocks, name), of(spectral, name), 1e-2))
        .toList();
  }

  private static List<Measure> coupled(Runs runs) {
    double own = of(analyze(runs, "run.accuracy=1e-2 orbit.coupling=1e-3"), "correction");
    double linear = of(analyze(runs, "run.accuracy=1e-2"), "correction");
    return List.of(Measure.relative("the angle's change against first order", own, linear, 1e-2));
  }

  /** Its E − 1 is 0.02, and a unit coupling would take 0.03, or more on a closer passage. */
  private static List<Measure> outcomes(Runs runs) {
    String keys = "run.accuracy=1e-2 orbit.impact_parameter=%s orbit.coupling=%s";
    Outcome wide = runs.run("scattering", keys.formatted(21.5, 1)).summary().outcome();
    Outcome close = runs.run("scattering", keys.formatted(20.4, 0.5)).summary().outcome();
    return List.of(
        Measure.atLeast("captured", wide == Outcome.CAPTURED ? 1 : 0, 1),
        Measure.atLeast("plunged", close == Outcome.PLUNGED ? 1 : 0, 1));
  }

  private static List<Measure> infall(Runs runs) {
    List<Sampled> waves = new ArrayList<>();
    String fine = "grid.radial_points=208";
    for (String grid : List.of("grid.radial_points=96", "", fine)) {
      RunRecord run = new RunRecord(runs.run("scattering", INFALL, grid).directory());
      var modes = run.series("modes-infinity.dat");
      waves.add(new Sampled(modes.column("t_sphere"), modes.column("re_2_0")));
    }
    Sampled finest = waves.getLast();
    double end = finest.end();
    double[] apart = new double[2];
    for (int i = 0; i < 2; i++) {
      apart[i] = finest.last(200).with(waves.get(i), (a, b) -> a - b).peak() / finest.peak();
    }
    double[] row = references("quasinormal.csv").get(1);
    double energy = analyze(runs, INFALL, fine).value("plunge.energy_infinity");
    return List.of(
        // From a separate solution in one dimension for each l up to 4, good to about 1%.
        Measure.relative("energy to infinity", energy, 0.0457, 2e-2),
        Measure.atMost("C_20 against a finer grid, over its peak", apart[1], 1e-3),
        Measure.atLeast("a coarser grid differs more, by", apart[0] / apart[1], 2),
        PulseChecks.quasinormal(u -> finest.at(end - 115 + u), row, 1e-2));
  }
}
