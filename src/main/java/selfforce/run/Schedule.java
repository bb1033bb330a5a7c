package selfforce.run;

import selfforce.core.Settings;
import selfforce.engine.Problem;

/**
 * When a run ends, pauses and checkpoints.
 *
 * @param steps the step at which it is complete
 * @param everySteps 0 for never, and likewise {@code everySeconds}
 */
public record Schedule(
    double endTime, long steps, long maxSteps, long everySteps, double everySeconds, int keep) {

  static Schedule from(Settings settings, double defaultEnd, double timeStep) {
    double end = settings.get(RunKeys.END, defaultEnd);
    return new Schedule(
        end,
        firstStepFrom(end, timeStep),
        settings.find(RunKeys.MAX_STEPS).orElse(Long.MAX_VALUE),
        settings.get(RunKeys.EVERY_STEPS, 0L),
        settings.get(RunKeys.EVERY_SECONDS, 600.0),
        settings.getInt(RunKeys.KEEP, 3));
  }

  /** The allowance keeps a time that is a whole number of steps from being rounded up. */
  static long firstStepFrom(double time, double timeStep) {
    return (long) Math.ceil(time / timeStep * (1 - 1e-14));
  }

  /** The transient, then the stretch over which the force is read. */
  static double defaultEnd(Problem problem) {
    double period = problem.orbit().period();
    double digits = -StrictMath.log10(problem.accuracy());
    return Math.ceil(Math.max(200, 1.25 * period) * StrictMath.pow(1.35, digits - 2) + period / 4);
  }

  boolean checkpointDue(long step) {
    return everySteps > 0 && step % everySteps == 0;
  }
}
