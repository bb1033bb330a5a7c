package selfforce.problem;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import selfforce.core.Key;
import selfforce.core.Offer;
import selfforce.core.Settings;
import selfforce.defaults.SliceShape;
import selfforce.orbit.Orbit;
import selfforce.spacetime.HyperboloidalSlicing;
import selfforce.spacetime.Kerr;

/** The keys that choose the slices and shape the hyperboloidal ones. */
public final class Slices {
  public static final String HYPERBOLOIDAL = "hyperboloidal";
  public static final String KERR_SCHILD = "kerr-schild";

  public static final Key<String> KIND =
      Key.choice("grid.slices", HYPERBOLOIDAL, KERR_SCHILD)
          .byDefault(
              "hyperboloidal where those are faster, unless a window, a layer or another key that depends on the slices is given")
          .meaning(
              "Slices that bend to null infinity from the orbit outward and need no window, or"
                  + " Kerr-Schild slices out to the end of a window.");
  public static final Key<Double> INNER_SCALE =
      Key.real("grid.inner_scale", 0.5, 1e4)
          .in("M")
          .byDefault("about the least radius")
          .meaning("Hyperboloidal slices: the radius c from which the grid is even in ln r.");
  public static final Key<Double> OUTER_SCALE =
      Key.real("grid.outer_scale", 1, 1e7)
          .in("M")
          .byDefault("a few times the greatest radius")
          .meaning("Hyperboloidal slices: the radius R from which the grid is even in 1/r.");
  public static final Key<Double> TILT =
      Key.real("grid.tilt", 0.05, 4)
          .byDefault("set by the engine and the orbit")
          .meaning(
              "Hyperboloidal slices: how far they lean away from outgoing light. More allows a"
                  + " longer radial step, but shortens the waves on the grid.");

  public static final List<Key<?>> KEYS = List.of(KIND, INNER_SCALE, OUTER_SCALE, TILT);

  /** Light that goes around the hole sets the time step where −Σg^ττ is least. */
  private static final double LEAST_TIME_TIME = 4;

  private Slices() {}

  /** Empty for Kerr-Schild slices, which each engine ends in a layer of its own. */
  public static Optional<HyperboloidalSlicing> from(
      Settings settings, Kerr hole, Orbit orbit, String kind, SliceShape shape) {
    if (settings.get(KIND, kind).equals(KERR_SCHILD)) {
      return Optional.empty();
    }
    double inner = settings.get(INNER_SCALE, shape.innerScale());
    double outer = settings.get(OUTER_SCALE, Math.max(shape.outerScale(), 2 * inner));
    if (outer < 1.1 * inner) {
      throw settings.refusal(
          "must exceed grid.inner_scale by a tenth", Offer.atLeast(OUTER_SCALE, 1.1 * inner));
    }
    double origin = orbit.unforced().state(0).radius();
    var slices =
        new HyperboloidalSlicing(
            hole, hole.horizon(), inner, outer, settings.get(TILT, shape.tilt()), origin);
    if (!spacelike(slices)) {
      throw settings.refusal(
          "with so much tilt the slices are not safely spacelike", Offer.atMost(TILT, 1));
    }
    return Optional.of(slices);
  }

  private static boolean spacelike(HyperboloidalSlicing slices) {
    return IntStream.range(0, 256)
        .allMatch(k -> slices.axisTimeTime(slices.radius(k / 256.0)) < -LEAST_TIME_TIME);
  }
}
