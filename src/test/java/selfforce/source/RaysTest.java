package selfforce.source;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import selfforce.core.Settings;
import selfforce.numerics.Arithmetic;
import selfforce.numerics.Direction;
import selfforce.orbit.CircularOrbit;
import selfforce.orbit.Geodesic;
import selfforce.spacetime.Kerr;

/** A point's bits depend on that point alone. */
class RaysTest {
  private static final Kerr HOLE = new Kerr(0.8);
  private static final List<SourceSlice> TUNED = slices(Arithmetic.best());
  private static final List<SourceSlice> PLAIN =
      slices(new Arithmetic(Arithmetic.best().fused(), false));

  private static List<SourceSlice> slices(Arithmetic arithmetic) {
    Kerr still = new Kerr(0);
    Settings paper = new Settings().with(Sources.FIELD, "paper");
    return List.of(
        Sources.from(new Settings(), HOLE, new Geodesic(HOLE, 8, 0.3, 40), 1e-2, arithmetic).at(17),
        Sources.from(paper, still, CircularOrbit.geodesic(still, 10), 1e-2, arithmetic).at(17));
  }

  @Property(tries = 60, seed = "1")
  void aVectorRayEqualsPlainSinglePoints(
      @ForAll @IntRange(min = 0, max = 1) int field,
      @ForAll @DoubleRange(min = 0, max = 3.14) double theta,
      @ForAll @DoubleRange(min = 0, max = 6.28) double phi,
      @ForAll @IntRange(min = 0, max = 5) int from,
      @ForAll @IntRange(min = 0, max = 35) int count) {
    Direction n = Direction.ofAngles(theta, phi);
    double[] radii = IntStream.range(0, 40).mapToDouble(k -> 1.5 + 0.04 * k * k).toArray();
    double[] expected = new double[count + 4];
    for (int k = 0; k < count; k++) {
      expected[k + 2] = PLAIN.get(field).source(radii[from + k], n);
    }
    double[] found = new double[count + 4];
    TUNED.get(field).rays().source(n, radii, from, count, found, 2);
    assertArrayEquals(expected, found);
    assertArrayEquals(
        PLAIN.get(field).singularField(radii[count], n),
        TUNED.get(field).singularField(radii[count], n));
  }

  @Example
  void threadsMayShareASlice() {
    SourceSlice slice = PLAIN.getFirst();
    var values = List.of(IntStream.range(0, 500), IntStream.range(0, 500).parallel()).stream();
    List<double[]> both =
        values
            .map(all -> all.mapToDouble(i -> slice.source(2 + i / 20.0, Direction.ofAngles(1, i))))
            .map(stream -> stream.toArray())
            .toList();
    assertArrayEquals(both.get(0), both.get(1));
  }

  @Example
  void aRayAllocatesNothing() {
    var threads =
        (com.sun.management.ThreadMXBean) java.lang.management.ManagementFactory.getThreadMXBean();
    SourceSlice.Rays rays = PLAIN.getFirst().rays();
    Direction n = Direction.ofAngles(1, 2);
    double[] radii = {2, 3, 5, 8, 13, 21};
    double[] out = new double[radii.length];
    rays.source(n, radii, 0, radii.length, out, 0);
    long before = threads.getCurrentThreadAllocatedBytes();
    for (int i = 0; i < 1000; i++) {
      rays.source(n, radii, 0, radii.length, out, 0);
    }
    assertTrue(threads.getCurrentThreadAllocatedBytes() - before < 4000);
  }

  @Property(tries = 300, seed = "2")
  void expIsRightToTheLastBits(@ForAll @DoubleRange(min = -699, max = 0) double x) {
    Curve result = new Curve(1);
    new RayKernels(x < -1).exp(new double[] {x}, result, 1);
    assertEquals(StrictMath.exp(x), result.value[0], 2 * Math.ulp(StrictMath.exp(x)));
  }
}
