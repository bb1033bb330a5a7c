package selfforce.validation;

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
   * The radiated energy over the orbit's loss, less 1, between two times. The near field holds the
   * difference, which does not grow as the coupling falls, while the loss does.
   */
  static double imbalance(Run run, double coupling, double from, double to) {
    Signal energy = energy(run, coupling);
    double delay = -run.outerSphere().timeOffset();
    double flux =
        run.flux("energy_horizon").mean(from, to)
            + run.flux("energy_infinity").mean(from + delay, to + delay);
    return flux * (to - from) / (energy.at(from) - energy.at(to)) - 1;
  }
}
