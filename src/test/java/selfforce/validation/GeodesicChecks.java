package selfforce.validation;

import java.util.List;
import java.util.stream.IntStream;

/** Geodesics whose radius changes. */
final class GeodesicChecks {
  private static final List<String> FLUXES =
      List.of(
          "energy_horizon",
          "energy_infinity",
          "angular_momentum_horizon",
          "angular_momentum_infinity");

  private GeodesicChecks() {}

  /** Means over the last radial period, against a row of eccentric.csv. */
  static List<Measure> eccentric(Run run, double[] row, double tolerance, double eachFlux) {
    double energy = row[2] + row[3];
    double momentum = row[4] + row[5];
    double end = run.force("F_t").end();
    double start = end - run.orbit().averagingPeriod();
    double worst =
        IntStream.range(0, FLUXES.size())
            .mapToDouble(i -> Math.abs(run.meanFlux(FLUXES.get(i)) / row[2 + i] - 1))
            .max()
            .orElseThrow();
    return List.of(
        Measure.relative("total energy flux", run.totalFlux("energy"), energy, tolerance),
        Measure.relative(
            "total angular momentum flux", run.totalFlux("angular_momentum"), momentum, tolerance),
        Measure.relative("mean F_t/u^t", run.work("F_t").mean(start, end), energy, tolerance),
        Measure.relative(
            "mean F_phi/u^t", run.work("F_phi").mean(start, end), -momentum, tolerance),
        Measure.atMost("worst of the four fluxes", worst, eachFlux));
  }

  /**
   * F_r does not depend on the singular field's order or window. The second run ends no earlier.
   */
  static Measure sameRadialForce(Run run, Run other, double tolerance) {
    double period = run.orbit().averagingPeriod();
    Signal force = run.force("F_r");
    double difference = force.distance(other.force("F_r")::at, period);
    return Measure.atMost(
        "change of F_r over its peak", difference / force.distance(t -> 0, period), tolerance);
  }

  /** The force's work against the radiation, both with a smooth weight from a time to the end. */
  static List<Measure> balance(Run run, double from, double tolerance) {
    double delay = -run.outerSphere().timeOffset();
    double to = run.force("F_t").end() - Math.max(delay, 0);
    return List.of(
        Measure.relative(
            "work against radiated energy",
            run.work("F_t").smoothMean(from, to),
            radiated(run, "energy", from, to, delay),
            tolerance),
        Measure.relative(
            "torque against radiated angular momentum",
            -run.work("F_phi").smoothMean(from, to),
            radiated(run, "angular_momentum", from, to, delay),
            tolerance));
  }

  private static double radiated(Run run, String quantity, double from, double to, double delay) {
    return run.flux(quantity + "_horizon").smoothMean(from, to)
        + run.flux(quantity + "_infinity").smoothMean(from + delay, to + delay);
  }
}
