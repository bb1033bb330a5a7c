package selfforce.orbit;

import java.util.List;
import java.util.Locale;
import selfforce.core.Key;
import selfforce.core.Settings;
import selfforce.spacetime.Kerr;

/** The keys of the section {@code orbit}, and the orbit that they describe. */
public final class Orbits {
  public static final Key<Double> RADIUS =
      Key.real("orbit.radius", 1, 1000)
          .in("M")
          .byDefault("10")
          .meaning("The Boyer-Lindquist radius of a circular orbit.");
  public static final Key<Double> FREQUENCY_RATIO =
      Key.real("orbit.frequency_ratio", 0, 100)
          .byDefault("1")
          .meaning("A circle's frequency over the geodesic's. At 0 the charge is held at rest.");
  public static final List<Key<?>> KEYS = List.of(RADIUS, FREQUENCY_RATIO);

  private Orbits() {}

  public static Orbit from(Settings settings, Kerr hole) {
    double radius = settings.get(RADIUS, 10.0);
    double ratio = settings.get(FREQUENCY_RATIO, 1.0);
    var orbit =
        new CircularOrbit(hole, radius, ratio * CircularOrbit.geodesicFrequency(hole, radius));
    double[][] x = orbit.series(0, 1);
    double[] v = {1, x[0][1], x[1][1], 0};
    double[] w = hole.lower(new double[] {x[0][0], x[1][0], 0}, v);
    if (radius <= hole.horizon() || !(w[0] + w[1] * v[1] + w[2] * v[2] < 0)) {
      throw settings.refusal(
          settings.has(FREQUENCY_RATIO) ? FREQUENCY_RATIO : RADIUS,
          String.format(Locale.ROOT, "this circle of radius %s is faster than light", radius));
    }
    return orbit;
  }
}
