package selfforce.validation;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import selfforce.reference.ModeSum;
import selfforce.reference.Reference;

/** The set-ups of Vega, Diener, Tichy and Detweiler 2009, in configs/paper. */
final class PaperChecks {
  private PaperChecks() {}

  static Map<String, Function<Runs, List<Measure>>> all() {
    Map<String, Function<Runs, List<Measure>>> checks = new LinkedHashMap<>();
    checks.put("paper-multiblock", PaperChecks::multiblock);
    checks.put("paper-spectral", PaperChecks::spectral);
    checks.put("paper-order", PaperChecks::angularOrder);
    return checks;
  }

  /** The noise against the angular points, and the mean force against the window. */
  private static List<Measure> multiblock(Runs runs) {
    Run coarse = runs.run("paper/multiblock-layer", "grid.angular_points=20");
    Run middle = runs.run("paper/multiblock-layer", "grid.angular_points=30");
    Run fine = runs.run("paper/multiblock-layer");
    Run gaussian = runs.run("paper/multiblock-layer-gaussian");
    List<Measure> measures = new ArrayList<>();
    measures.add(
        Measure.atLeast(
            "order of the noise in F_t, 20 to 30 points",
            Math.log(noise(coarse) / noise(middle)) / Math.log(29.0 / 19),
            2));
    measures.add(
        Measure.atLeast(
            "order of the noise in F_t, 30 to 40 points",
            Math.log(noise(middle) / noise(fine)) / Math.log(39.0 / 29),
            2));
    for (String column : List.of("F_t", "F_r")) {
      measures.add(
          Measure.relative(
              "mean " + column + " with the other window",
              lastMean(gaussian, gaussian.force(column)),
              lastMean(fine, fine.force(column)),
              1e-2));
    }
    Reference exact = exact(fine);
    measures.add(
        Measure.relative(
            "error of the mean F_t",
            lastMean(fine, fine.force("F_t")),
            exact.forceT().value(),
            1e-2));
    measures.add(
        Measure.relative(
            "error of the mean F_r",
            lastMean(fine, fine.force("F_r")),
            exact.forceR().value(),
            1e-2));
    return measures;
  }

  private static double noise(Run run) {
    Signal force = run.force("F_t");
    double mean = lastMean(run, force);
    return force.distance(_ -> mean, run.orbit().period() / 4);
  }

  /** The targets are the paper's own errors. */
  private static List<Measure> spectral(Runs runs) {
    Run run = runs.run("paper/spectral");
    Reference exact = exact(run);
    double forceT = exact.forceT().value();
    double forceR = exact.forceR().value();
    double quarter = run.orbit().period() / 4;
    DoubleUnaryOperator withTail = t -> forceT - 8 / (exact.timeDilation() * t * t * t);
    double time = run.force("F_t").distance(withTail, quarter) / forceT;
    double radial = run.force("F_r").distance(t -> forceR, quarter) / forceR;
    double flux =
        lastMean(run, run.flux("energy_horizon")) + lastMean(run, run.flux("energy_r150"));
    return List.of(
        Measure.atMost("error of F_t, less the tail of zero data", time, 5e-4),
        Measure.atMost("error of F_r", radial, 5e-3),
        Measure.relative(
            "u^t x flux at 150M against F_t", exact.timeDilation() * flux, forceT, 6e-3));
  }

  /**
   * The paper's three resolutions. With its singular field each degree l adds l⁻⁴ to ψᴿ, so the sum
   * converges at third order; one more order of the singular field makes that fifth.
   */
  private static List<Measure> angularOrder(Runs runs) {
    return List.of(
        Measure.atLeast("order of psi_R, the paper's field", angularOrder(runs, ""), 2.8),
        Measure.atLeast(
            "order of psi_R, the series of order 4",
            angularOrder(runs, "source.field=hadamard source.order=4"),
            4));
  }

  /** The runs share their transient, so their differences need not wait for it. */
  private static double angularOrder(Runs runs, String source) {
    int[] latitudes = {32, 40, 48};
    double[] field = new double[latitudes.length];
    for (int i = 0; i < field.length; i++) {
      String grid = "time.end=130 time.step=0.075 grid.angular_points=" + latitudes[i];
      field[i] = runs.run("paper/spectral-layer", source, grid).force("psi_R").mean(110, 128);
    }
    double ratio = (field[1] - field[0]) / (field[2] - field[1]);
    return order(ratio, latitudes[0], latitudes[1], latitudes[2]);
  }

  /** The power of the resolution whose two differences have a given ratio; NaN if none has. */
  private static double order(double ratio, double low, double middle, double high) {
    DoubleUnaryOperator excess =
        p -> (Math.pow(middle / low, p) - 1) / (1 - Math.pow(middle / high, p)) - ratio;
    return excess.applyAsDouble(0.1) < 0 && excess.applyAsDouble(30) > 0
        ? new BrentSolver().solve(100, excess::applyAsDouble, 0.1, 30)
        : Double.NaN;
  }

  private static double lastMean(Run run, Signal signal) {
    return signal.mean(signal.end() - run.orbit().period() / 4, signal.end());
  }

  private static Reference exact(Run run) {
    return ModeSum.solve(run.orbit().maxRadius(), 1);
  }
}
