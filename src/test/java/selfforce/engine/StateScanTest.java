package selfforce.engine;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import selfforce.checkpoint.ArrayState;
import selfforce.comm.Communicator;
import selfforce.comm.ThreadRanks;
import selfforce.core.Failure;
import selfforce.parallel.Box;

class StateScanTest {
  private static final long GAMMA = 0x9e3779b97f4a7c15L;
  private static final List<Box> BLOCKS =
      List.of(new Box(0, 0, 7, 0, 5, 0, 13), new Box(2, 1, 4, 2, 9, 3, 11));

  /** The JDK's SplitMix64 adds γ to its seed and mixes it. */
  private static long term(double value, long index) {
    return new SplittableRandom(Double.doubleToRawLongBits(value) + GAMMA * (index - 1)).nextLong();
  }

  @Property(tries = 20, seed = "1")
  void everyLayoutGivesTheDocumentedHash(
      @ForAll @IntRange(min = 1, max = 7) int count,
      @ForAll @IntRange(max = 2) int axis,
      @ForAll @IntRange(min = 1, max = 5) int slabs) {
    long sum = 0;
    long index = 0;
    for (int field = 0; field < 3; field++) {
      for (Box b : BLOCKS) {
        for (int i = b.i0(); i < b.i1(); i++) {
          for (int j = b.j0(); j < b.j1(); j++) {
            for (int k = b.k0(); k < b.k1(); k++) {
              sum += term(ArrayState.pattern(1, field, b.block(), i, j, k), index++);
            }
          }
        }
      }
    }
    String expected = HexFormat.of().toHexDigits(sum);
    ThreadRanks.run(
        count,
        ranks ->
            assertEquals(
                expected,
                StateScan.of(new ArrayState(BLOCKS, axis, slabs, ranks).fill(1), ranks).hash()));
  }

  @Test
  void theHashSeesASignOfZeroAndASwap() {
    Communicator one = ThreadRanks.single();
    ArrayState state = new ArrayState(BLOCKS, 0, 1, one);
    String zero = StateScan.of(state, one).hash();
    String first = StateScan.of(state.poke(0, 0, 1, 1, 1, -0.0), one).hash();
    state.poke(0, 0, 1, 1, 1, 0.0).poke(0, 0, 1, 1, 2, -0.0);
    assertNotEquals(zero, first);
    assertNotEquals(first, StateScan.of(state, one).hash());
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, Double.NEGATIVE_INFINITY, -1e40})
  void everyRankLearnsWhereABadValueLies(double bad) {
    ThreadRanks.run(
        3,
        ranks -> {
          ArrayState state = new ArrayState(BLOCKS, 2, 3, ranks).fill(1).poke(1, 2, 3, 8, 10, bad);
          StateScan scan = StateScan.of(state, ranks);
          Failure failure = assertThrows(Failure.class, () -> scan.requireBelow(1e30, 12, 0.5));
          assertEquals(Failure.Kind.UNSTABLE, failure.kind());
          assertTrue(failure.getMessage().contains("step 12"));
          assertTrue(
              failure
                  .getMessage()
                  .contains("field pi at block 2, point [3, 8, 10]. If you gave time.step"));
        });
  }

  @Test
  void indicesPassTwoToThe31() {
    record FarCorner(List<String> fieldNames, List<Box> blocks, List<Box> localBoxes)
        implements FieldState {
      @Override
      public void get(int field, Box box, double[] to, int offset) {
        Arrays.fill(to, 2.5);
      }

      @Override
      public void set(int field, Box box, double[] from, int offset) {}

      @Override
      public String describe(int block, int i, int j, int k) {
        return List.of(i, j, k).toString();
      }
    }
    FieldState state =
        new FarCorner(
            List.of("chi"),
            List.of(new Box(0, 0, 3000, 0, 3000, 0, 3000)),
            List.of(new Box(0, 2999, 3000, 2999, 3000, 2999, 3000)));
    StateScan scan = StateScan.of(state, ThreadRanks.single());
    assertEquals(HexFormat.of().toHexDigits(term(2.5, 27_000_000_000L - 1)), scan.hash());
    assertEquals("field chi at [2999, 2999, 2999]", scan.place());
  }
}
