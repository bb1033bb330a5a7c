package selfforce.source;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import selfforce.core.Settings;
import selfforce.numerics.Arithmetic;
import selfforce.numerics.Direction;
import selfforce.orbit.CircularOrbit;
import selfforce.spacetime.Kerr;

/** The gradient against differences of the field, and S against differences of the gradient. */
class FiniteDifferenceTest {
  private static final double STEP = 2e-3;

  @ParameterizedTest
  @CsvSource({
    "hadamard, wide, 0.9",
    "hadamard, transition, -0.7",
    "hadamard, gaussian, 0.5",
    "paper, transition, 0",
    "paper, gaussian, 0"
  })
  void eachFieldAndWindow(String field, String window, double spin) {
    Kerr hole = new Kerr(spin);
    Settings settings = new Settings().with(Sources.FIELD, field).with(Windows.SHAPE, window);
    var orbit = CircularOrbit.geodesic(hole, 10);
    check(hole, Sources.from(settings, hole, orbit, 1e-2, Arithmetic.best()));
  }

  @Test
  void aPathWhoseRadiusAndTaperChange() {
    Kerr hole = new Kerr(0.9);
    check(hole, Sources.along(hole, Paths.WANDERING, 6, 0.6, 10, 25));
  }

  private static void check(Kerr hole, EffectiveSource effective) {
    var source = new CartesianSource(hole, effective);
    var random = new Random(1);
    for (double radius : List.of(1.3, 3.5, 6.0, 13.0, 16.0, 22.0)) {
      double theta = radius == 13 ? 0 : Math.acos(2 * random.nextDouble() - 1);
      double[] x = hole.cartesian(radius, Direction.ofAngles(theta, 6 * random.nextDouble()));
      double[] event = {3, x[0], x[1], x[2]};
      double[] gradient = gradient(source, event);
      double box = 0;
      for (int a = 0; a < 4; a++) {
        int axis = a;
        assertEquals(derivative(e -> at(source, e).field(), event, a), gradient[a], 1e-10);
        box += derivative(e -> raise(hole, e, gradient(source, e))[axis], event, a);
      }
      assertEquals(-box, at(source, event).source(), 1e-10, "r = " + radius);
    }
  }

  private static CartesianSource.Sample at(CartesianSource source, double[] e) {
    return source.at(e[0], e[1], e[2], e[3]);
  }

  private static double[] gradient(CartesianSource source, double[] event) {
    var sample = at(source, event);
    return new double[] {sample.dt(), sample.dx(), sample.dy(), sample.dz()};
  }

  /** g^ab w_b, from the metric as it is usually written. */
  private static double[] raise(Kerr hole, double[] e, double[] w) {
    double a = hole.spin();
    double r = hole.radius(e[1], e[2], e[3]);
    double f = 2 * r * r * r / (r * r * r * r + a * a * e[3] * e[3]);
    double norm = r * r + a * a;
    double[] l = {-1, (r * e[1] + a * e[2]) / norm, (r * e[2] - a * e[1]) / norm, e[3] / r};
    double along = f * (l[0] * w[0] + l[1] * w[1] + l[2] * w[2] + l[3] * w[3]);
    return new double[] {
      -w[0] - along * l[0], w[1] - along * l[1], w[2] - along * l[2], w[3] - along * l[3]
    };
  }

  private static double derivative(ToDoubleFunction<double[]> f, double[] event, int axis) {
    double[] weights = {1, -8, 0, 8, -1};
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      double[] moved = event.clone();
      moved[axis] += (i - 2) * STEP;
      sum += i == 2 ? 0 : weights[i] * f.applyAsDouble(moved);
    }
    return sum / (12 * STEP);
  }
}
