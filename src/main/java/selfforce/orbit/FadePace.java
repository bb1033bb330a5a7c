package selfforce.orbit;

import java.util.Optional;

/**
 * How finely the knots and the time steps follow the {@link Fade} of a geodesic plunge. It is far
 * quicker than anything else in the run, and an error in it would radiate.
 *
 * @param start in the time of the slices, as is {@code end}
 */
public record FadePace(double start, double end) {
  /** The fade takes as many short steps as this much time takes whole ones. */
  private static final double STEPS_AS_FOR = 20;

  /** This long before and after it, the steps are whole. */
  private static final double RECOVERY = 8;

  /** It has as many knots as this much of the charge's progress has. */
  private static final double KNOTS_AS_FOR = 4;

  /** Away from it, a knot's interval may be longer than its neighbour's by this share. */
  private static final double KNOT_GROWTH = 0.15;

  /** Empty unless the orbit is a geodesic that plunges. */
  public static Optional<FadePace> of(Orbit orbit, ChargeClock clock) {
    return orbit instanceof Passage passage && passage.plunges()
        ? Optional.of(
            new FadePace(
                clock.sliceTime(passage.fade().start()), clock.sliceTime(passage.fade().end())))
        : Optional.empty();
  }

  /** Into how many equal parts to split the step that starts at a time. */
  public int parts(double time, double step) {
    double share = (end - start) / STEPS_AS_FOR + distance(time, time + step) / RECOVERY;
    return (int) Math.ceil(1 / share);
  }

  /** The time to the next knot, given the usual one. Once the source is gone, any will do. */
  double knotSpacing(double time, double progress, double usual) {
    double longest = (end - start) * progress / KNOTS_AS_FOR + KNOT_GROWTH * distance(time, time);
    return time > end ? longest : Math.min(usual, longest);
  }

  private double distance(double from, double to) {
    return Math.max(0, Math.max(start - to, from - end));
  }
}
