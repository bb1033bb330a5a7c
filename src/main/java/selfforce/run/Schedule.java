package selfforce.run;

import java.util.Optional;
import selfforce.core.Settings;
import selfforce.engine.Problem;
import selfforce.orbit.Orbit;

/**
 * When a run starts, ends, pauses, checkpoints and is timed.
 *
 * @param firstStep 0, but for a warm start
 * @param steps the step at which it is complete
 * @param everySteps 0 for never, and likewise {@code everySeconds}
 */
public record Schedule(
    long firstStep,
    double endTime,
    long steps,
    long maxSteps,
    long everySteps,
    double everySeconds,
    int keep,
    Optional<Long> warmUpSteps,
    boolean measuresLink) {

  static Schedule from(Settings settings, double start, double defaultEnd, double timeStep) {
    double end = settings.get(RunKeys.END, defaultEnd);
    if (end < start) {
      throw settings.refusal(RunKeys.END, "comes before the warm start, at t = " + start);
    }
    return new Schedule(
        firstStepFrom(start, timeStep),
        end,
        firstStepFrom(end, timeStep),
        settings.find(RunKeys.MAX_STEPS).orElse(Long.MAX_VALUE),
        settings.get(RunKeys.EVERY_STEPS, 0L),
        settings.get(RunKeys.EVERY_SECONDS, 600.0),
        settings.getInt(RunKeys.KEEP, 3),
        settings.find(RunKeys.WARM_UP_STEPS),
        settings.get(RunKeys.MEASURE_LINK, false));
  }

  /** The allowance keeps a time that is a whole number of steps from being rounded up. */
  private static long firstStepFrom(double time, double timeStep) {
    return (long) Math.ceil(time / timeStep * (1 - 1e-14));
  }

  /** The transient, then the stretch over which the force is averaged. */
  static double defaultEnd(Problem problem, double start) {
    Orbit orbit = problem.orbit();
    double digits = -StrictMath.log10(problem.accuracy());
    double transit = Math.max(200, 1.25 * orbit.period()) * StrictMath.pow(1.35, digits - 2);
    double stretch =
        orbit.rigidRotation().isPresent() ? orbit.period() / 4 : orbit.averagingPeriod();
    return Math.ceil(Math.max(transit, start + transit / 2) + stretch);
  }

  boolean checkpointDue(long step) {
    return everySteps > 0 && step % everySteps == 0;
  }
}
