package selfforce.validation;

import java.util.List;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import selfforce.reference.ModeSum;
import selfforce.reference.Reference;

/** Orbits that move under their own force. Energies are per unit charge squared. */
final class InspiralChecks {
  private InspiralChecks() {}

  private static Signal energy(Run run, double coupling) {
    return run.path("energy").with(run.path("mass"), (energy, mass) -> energy * mass / coupling);
  }

  /** The loss of energy in three equal stretches, against circular orbits at their mean radii. */
  static Measure rate(Run run, double coupling, double from, double to, double tolerance) {
    Signal energy = energy(run, coupling);
    double stretch = (to - from) / 3;
    double worst = 0;
    for (int i = 0; i < 3; i++) {
      double start = from + i * stretch;
      Reference circle = ModeSum.solve(run.path("r").mean(start, start + stretch), 1);
      double exact = circle.energyHorizon().value() + circle.energyInfinity().value();
      double rate = (energy.at(start) - energy.at(start + stretch)) / stretch;
      worst = Math.max(worst, Math.abs(rate / exact - 1));
    }
    return Measure.atMost("rate of energy loss against a circle's", worst, tolerance);
  }

  /**
   * The energy that the orbit lost and that was radiated between two times. The near field supplies
   * the difference, which stays the same as the coupling falls, while the loss grows.
   */
  record Budget(double lost, double radiated) {
    static Budget of(Run run, double coupling, double from, double to) {
      Signal energy = energy(run, coupling);
      double delay = -run.outerSphere().timeOffset();
      double flux =
          run.flux("energy_horizon").mean(from, to)
              + run.flux("energy_infinity").mean(from + delay, to + delay);
      return new Budget(energy.at(from) - energy.at(to), flux * (to - from));
    }

    double imbalance() {
      return radiated / lost - 1;
    }

    Budget minus(Budget other) {
      return new Budget(lost - other.lost, radiated - other.radiated);
    }
  }

  /** The balance of energy up to the plunge, as the coupling falls and as the grid grows. */
  static List<Measure> plunge(Runs runs) {
    String grid = "orbit.coupling=0.4 grid.angular_points=%d grid.radial_points=%d";
    double strong = toPlunge(runs.run("inspiral", "orbit.coupling=0.4"), 0.4).imbalance();
    Budget medium = toPlunge(runs.run("inspiral", "orbit.coupling=0.2"), 0.2);
    Budget weak = toPlunge(runs.run("inspiral"), 0.1);
    double coarse = toPlunge(runs.run("inspiral", grid.formatted(17, 40)), 0.4).imbalance();
    double middle = toPlunge(runs.run("inspiral", grid.formatted(21, 48)), 0.4).imbalance();
    return List.of(
        Measure.atLeast(
            "fall of the imbalance, coupling 0.4 to 0.2", strong / medium.imbalance(), 1.4),
        Measure.atLeast("the same from 0.2 to 0.1", medium.imbalance() / weak.imbalance(), 1.4),
        Measure.atMost(
            "its limit at zero coupling", Math.abs(weak.minus(medium).imbalance()), 1e-2),
        Measure.atLeast(
            "fall of its change, 17 to 21 to 25 points",
            Math.abs((coarse - middle) / (middle - strong)),
            2));
  }

  /** From when the force is on in full until the charge, by then plunging, reaches radius 4. */
  private static Budget toPlunge(Run run, double coupling) {
    Signal radius = run.path("r");
    double to = new BrentSolver().solve(100, t -> radius.at(t) - 4, 0, radius.end());
    return Budget.of(run, coupling, 440, to);
  }
}
