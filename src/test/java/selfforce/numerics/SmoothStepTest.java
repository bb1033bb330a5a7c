package selfforce.numerics;

import static org.junit.jupiter.api.Assertions.assertEquals;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.special.Beta;

class SmoothStepTest {
  @Property(tries = 200, seed = "1")
  void isTheIncompleteBetaFunction(
      @ForAll @IntRange(min = 4, max = 30) int n,
      @ForAll @DoubleRange(min = -0.2, max = 1.2) double x) {
    var step = new SmoothStep(n);
    double h = 1e-7;
    assertEquals(Beta.regularizedBeta(Math.clamp(x, 0, 1), n, n), step.value(x), 1e-13);
    assertEquals((step.value(x + h) - step.value(x - h)) / (2 * h), step.slope(x), 1e-7);
    assertEquals((step.slope(x + h) - step.slope(x - h)) / (2 * h), step.curvature(x), 1e-6);
  }
}
