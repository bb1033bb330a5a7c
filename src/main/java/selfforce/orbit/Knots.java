package selfforce.orbit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import selfforce.core.Key;
import selfforce.spacetime.HyperboloidalSlicing;

/**
 * The times at which an engine evaluates the source, to interpolate between them. They do not
 * depend on where a run starts. Threads may share them.
 */
public interface Knots {
  Key<Double> PROGRESS =
      Key.real("source.knot_progress", 1e-4, 1)
          .byDefault("from the angular points")
          .meaning(
              "Hyperboloidal slices: how far the charge advances between two evaluations of the"
                  + " source, in radians or in the logarithm of its radius.");

  /**
   * Some knots around a time, with all times counted from the first knot, in units of a spacing.
   *
   * @param position the time itself
   */
  record Stencil(long first, double[] nodes, double position, double spacing) {}

  double time(long knot);

  /** The last knot that is not after a time. */
  long before(double time);

  /** An even number of knots, half of them on each side of a time. */
  default Stencil around(double time, int count) {
    long first = before(time) - (count / 2 - 1);
    double start = time(first);
    double[] nodes = new double[count];
    Arrays.setAll(nodes, i -> time(first + i) - start);
    return new Stencil(first, nodes, time - start, 1);
  }

  /** The multiples of a spacing. */
  record Even(double spacing) implements Knots {
    @Override
    public double time(long knot) {
      return (double) knot * spacing;
    }

    @Override
    public long before(double time) {
      return (long) Math.floor(time / spacing);
    }

    @Override
    public Stencil around(double time, int count) {
      long first = before(time) - (count / 2 - 1);
      double[] nodes = new double[count];
      Arrays.setAll(nodes, i -> i);
      return new Stencil(first, nodes, time / spacing - (double) first, spacing);
    }
  }

  /** The same knots in every period: {@code times} run from 0 to the period, both included. */
  record Periodic(List<Double> times) implements Knots {
    public int perPeriod() {
      return times.size() - 1;
    }

    @Override
    public double time(long knot) {
      return (double) Math.floorDiv(knot, perPeriod()) * times.getLast()
          + times.get(Math.floorMod(knot, perPeriod()));
    }

    @Override
    public long before(double time) {
      long periods = (long) Math.floor(time / times.getLast());
      int found = Collections.binarySearch(times, time - (double) periods * times.getLast());
      return periods * perPeriod() + (found < 0 ? -found - 2 : found);
    }
  }

  /**
   * Knots between which the charge makes equal progress. An orbit that feels its own force is known
   * only {@link Orbit#LOOKAHEAD} ahead, so its knots are even, and {@code count} of them fit in.
   */
  static Knots byProgress(Orbit orbit, HyperboloidalSlicing slices, double progress, int count) {
    if (!orbit.selfConsistent()) {
      FadePace fade = FadePace.of(orbit, new ChargeClock(orbit, slices)).orElse(null);
      return new ProgressKnots(orbit, slices, progress, false, fade);
    }
    var clock = new ChargeClock(orbit.unforced(), slices);
    double slowest =
        DoubleStream.of(samples(orbit.unforced(), slices, 64))
            .map(it -> clock.rate(clock.time(it)))
            .reduce(1, Math::min);
    double longest = 0.9 * slowest * 2 * Orbit.LOOKAHEAD / count;
    return new Even(Math.min(longest, progress / orbit.maxAngularSpeed()));
  }

  /**
   * The knots of a bound equatorial geodesic, for a source that is seen from a frame that turns
   * with the charge. There it repeats in every radial period.
   */
  static Periodic turning(Orbit orbit, HyperboloidalSlicing slices, double progress) {
    Knots knots = new ProgressKnots(orbit, slices, progress, true, null);
    double period = orbit.averagingPeriod();
    long count = knots.before(period) + 1;
    List<Double> times = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      times.add(knots.time(k) * period / knots.time(count));
    }
    times.add(period);
    return new Periodic(List.copyOf(times));
  }

  /** So many times, even in progress, over an orbit's span; one if the source only turns. */
  static double[] samples(Orbit orbit, HyperboloidalSlicing slices, int count) {
    if (orbit.rigidRotation().isPresent()) {
      return new double[] {0};
    }
    Knots knots = new ProgressKnots(orbit, slices, 0.1, false, null);
    double span = orbit.scales().plunges() ? orbit.fade().end() : orbit.averagingPeriod();
    long last = knots.before(new ChargeClock(orbit, slices).sliceTime(span));
    double[] times = new double[count];
    Arrays.setAll(times, i -> knots.time(Math.round((double) last * i / (count - 1))));
    return times;
  }
}
