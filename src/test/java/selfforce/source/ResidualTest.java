package selfforce.source;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import selfforce.core.Settings;
import selfforce.numerics.Arithmetic;
import selfforce.numerics.Direction;
import selfforce.orbit.CircularOrbit;
import selfforce.orbit.Worldline;
import selfforce.spacetime.Kerr;

/** At order N the source falls as ρᴺ⁻² toward the charge, and is sound on the worldline itself. */
class ResidualTest {
  private static final double TIME = 3;

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4, 5, 6, 7, 8, 9, 10, 11})
  void onACircularGeodesic(int order) {
    Kerr hole = new Kerr(0);
    assertFalls(order, hole, CircularOrbit.geodesic(hole, 10));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4, 5, 6, 7, 8, 9, 10, 11})
  void onAnAcceleratedPathAroundASpinningHole(int order) {
    assertFalls(order, new Kerr(0.9), Paths.WANDERING);
  }

  @ParameterizedTest
  @ValueSource(doubles = {6, 10, 25})
  void thePapersFieldHasOrderThree(double radius) {
    Kerr hole = new Kerr(0);
    var orbit = CircularOrbit.geodesic(hole, radius);
    Settings settings = new Settings().with(Sources.FIELD, "paper");
    var source =
        new CartesianSource(hole, Sources.from(settings, hole, orbit, 1e-2, Arithmetic.best()));
    assertEquals(2, largest(source, orbit, 0.08) / largest(source, orbit, 0.04), 0.1);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 7, 11})
  void roundOffDoesNotTakeOverBesideTheWorldline(int order) {
    Kerr hole = new Kerr(0.9);
    var source =
        new CartesianSource(hole, Sources.along(hole, Paths.WANDERING, order, 0.5, 20, 40));
    double bound = order == 11 ? 1e-13 : 2 * largest(source, Paths.WANDERING, 0.25);
    for (double distance = 0.25; distance > 1e-17; distance /= 1.7) {
      assertTrue(largest(source, Paths.WANDERING, distance) <= bound, "at " + distance);
    }
    double[][] x = Paths.WANDERING.series(TIME, 0);
    assertEquals(
        new CartesianSource.Sample(0, Double.POSITIVE_INFINITY, 0, 0, 0, 0),
        source.at(TIME, x[0][0], x[1][0], x[2][0]));
  }

  private static void assertFalls(int order, Kerr hole, Worldline path) {
    var source = new CartesianSource(hole, Sources.along(hole, path, order, 0.5, 20, 40));
    // As close as round-off allows.
    double near = 12 * Math.pow(1e-13, 1.0 / (order + 1));
    double ratio = largest(source, path, 1.25 * near) / largest(source, path, near);
    assertEquals(order - 2, Math.log(ratio) / Math.log(1.25), 0.35);
  }

  private static double largest(CartesianSource source, Worldline path, double distance) {
    double[][] x = path.series(TIME, 0);
    double largest = 0;
    for (int i = 0; i < 24; i++) {
      Direction n = Direction.ofAngles(Math.acos(1 - (2 * i + 1) / 24.0), 2.4 * i);
      var sample =
          source.at(
              TIME,
              x[0][0] + distance * n.x(),
              x[1][0] + distance * n.y(),
              x[2][0] + distance * n.z());
      largest = Math.max(largest, Math.abs(sample.source()));
    }
    return largest;
  }
}
