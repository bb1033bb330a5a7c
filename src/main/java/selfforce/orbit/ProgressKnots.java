package selfforce.orbit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import selfforce.spacetime.HyperboloidalSlicing;

/**
 * Knots that are evenly spaced in the charge's progress η, found as they are needed. With v its
 * speed in the slices' time τ,
 *
 * <pre>dη/dτ = √(v²/r² + 1/(4r³)).</pre>
 *
 * <p>The second term follows the change of the velocity where the charge is slow. In a frame that
 * turns with the charge only the radial part of v counts.
 */
final class ProgressKnots implements Knots {
  private final ChargeClock clock;
  private final HyperboloidalSlicing slices;
  private final double progress;
  private final boolean turning;
  private final @Nullable FadePace fade;

  /** The knots 0, 1, 2 and so on, and the knots 0, −1, −2 and so on. */
  private final List<Double> later = new ArrayList<>(List.of(0.0));

  private final List<Double> earlier = new ArrayList<>(List.of(0.0));

  ProgressKnots(
      Orbit orbit,
      HyperboloidalSlicing slices,
      double progress,
      boolean turning,
      @Nullable FadePace fade) {
    this.fade = fade;
    clock = new ChargeClock(orbit, slices);
    this.slices = slices;
    this.progress = progress;
    this.turning = turning;
  }

  @Override
  public synchronized double time(long knot) {
    List<Double> side = knot < 0 ? earlier : later;
    while (side.size() <= Math.abs(knot)) {
      side.add(side.getLast() + Long.signum(knot) * spacing(side.getLast()));
    }
    return side.get((int) Math.abs(knot));
  }

  @Override
  public synchronized long before(double time) {
    long knot = 0;
    while (time(knot) > time) {
      knot--;
    }
    while (later.getLast() <= time) {
      time(later.size());
    }
    int found = Collections.binarySearch(later, time);
    return knot < 0 ? knot : found < 0 ? -found - 2 : found;
  }

  private double spacing(double sliceTime) {
    double usual = progress / rate(sliceTime);
    return fade == null ? usual : fade.knotSpacing(sliceTime, progress, usual);
  }

  private double rate(double sliceTime) {
    double[][] path = clock.series(sliceTime, 1);
    double[] r = slices.radiusAlong(path).terms();
    double squared =
        turning
            ? r[1] * r[1]
            : path[0][1] * path[0][1] + path[1][1] * path[1][1] + path[2][1] * path[2][1];
    return Math.sqrt(squared + 0.25 / r[0]) / r[0];
  }
}
