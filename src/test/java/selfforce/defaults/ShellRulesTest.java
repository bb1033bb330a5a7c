package selfforce.defaults;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import selfforce.spacetime.HyperboloidalSlicing;
import selfforce.spacetime.Kerr;

class ShellRulesTest {
  private static Scales orbit(double least, double greatest) {
    return new Scales(least, greatest, 1, 1, Math.pow(least, -1.5), 1, false, false);
  }

  @Property(tries = 500, seed = "1")
  void theInterfacesIncreaseAndTheInnermostShellIsNarrowOrHoldsFewDegrees(
      @ForAll @DoubleRange(min = 0, max = 0.99) double spin,
      @ForAll @DoubleRange(min = 1.3, max = 6.9) double logRadius,
      @ForAll @DoubleRange(min = 0, max = 2) double spread,
      @ForAll @IntRange(min = 3, max = 20) int shells) {
    Kerr hole = new Kerr(spin);
    Scales orbit = orbit(Math.exp(logRadius), Math.exp(logRadius + spread * spread));
    SliceShape shape = SliceShape.spectral(orbit);
    var slices =
        new HyperboloidalSlicing(
            hole, hole.horizon(), shape.innerScale(), shape.outerScale(), shape.tilt(), 3);
    double end = ShellRules.innermostEnd(hole, orbit, 1e-4, true);
    List<Double> radii = ShellRules.interfaces(slices, orbit, shells, end);

    assertEquals(shells - 1, radii.size());
    assertTrue(radii.getFirst() > hole.horizon());
    for (int i = 1; i < radii.size(); i++) {
      assertTrue(radii.get(i) > 1.001 * radii.get(i - 1), radii.toString());
    }
    assertTrue(
        radii.getFirst() <= ShellRules.innermostEnd(hole, orbit, 1e-4, false)
            || ShellRules.degreeInside(radii.getFirst(), orbit, 1e-4, 40) <= 20,
        radii.toString());
  }

  /** A static multipole's effect on the charge is (r/r_min)^(2l + 1) of that of the monopole. */
  @Property(tries = 100, seed = "2")
  void whatAShellLeavesOutIsBelowTheAccuracy(
      @ForAll @DoubleRange(min = 6, max = 1000) double radius,
      @ForAll @DoubleRange(min = 0.05, max = 0.6) double share,
      @ForAll @IntRange(min = 2, max = 8) int digits) {
    double accuracy = Math.pow(10, -digits);
    int held = ShellRules.degreeInside(share * radius, orbit(radius, radius), accuracy, 100);
    assertTrue(Math.pow(share, 2 * held + 3) < accuracy / (radius * radius));
  }
}
