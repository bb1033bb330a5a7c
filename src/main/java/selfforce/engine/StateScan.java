package selfforce.engine;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import selfforce.comm.Communicator;
import selfforce.core.Failure;
import selfforce.parallel.Box;
import selfforce.parallel.Chunks;

/**
 * One pass over the evolved fields, with the same result on every layout.
 *
 * <p>The hash is Σ mix(bits + γ · index) modulo 2⁶⁴, where the index counts through fields, blocks,
 * i, j and k, and γ and mix are those of SplitMix64 (Steele, Lea and Flood 2014). Integer sums
 * commute, so it needs no gather; mix is a bijection, so a change of any one value changes it.
 *
 * @param largest the greatest magnitude of any value; NaN if there is one
 * @param place the field and point of the first value of that magnitude
 */
public record StateScan(String hash, double largest, String place) {
  private static final long GAMMA = 0x9e3779b97f4a7c15L;
  private static final int CHUNK_POINTS = 1 << 14;

  /** Every rank calls this together. */
  public static StateScan of(FieldState state, Communicator ranks) {
    Pass pass = new Pass(state);
    for (Box chunk : Chunks.of(state.localBoxes(), CHUNK_POINTS)) {
      for (int field = 0; field < state.fieldNames().size(); field++) {
        pass.add(field, chunk);
      }
    }
    long[] hash = {pass.hash};
    ranks.sum(hash);
    long[] largest = {pass.largest};
    ranks.max(largest);
    long[] minusIndex = {pass.largest == largest[0] ? -pass.largestAt : Long.MIN_VALUE};
    ranks.max(minusIndex);
    pass.offer(largest[0], -minusIndex[0]);
    return new StateScan(
        HexFormat.of().toHexDigits(hash[0]), Double.longBitsToDouble(pass.largest), pass.place());
  }

  /** Ends the run if any value is not finite or exceeds the limit. */
  public void requireBelow(double limit, long step, double time) {
    if (!(largest <= limit)) {
      throw new Failure(
          Failure.Kind.UNSTABLE,
          String.format(
              Locale.ROOT,
              "the evolution %s at step %d (t = %.6g M): magnitude %.3g in %s."
                  + " If you gave time.step or source.taper, lower it or leave it to the default",
              Double.isFinite(largest) ? "blew up" : "went non-finite",
              step,
              time,
              largest,
              place));
    }
  }

  /** Magnitudes are compared by their bits, which puts NaN above infinity. */
  private static final class Pass {
    private final FieldState state;
    private final List<Box> blocks;
    private final long[] blockStarts;
    private final long points;
    private final double[] values = new double[CHUNK_POINTS];
    private long hash;
    private long largest;
    private long largestAt;

    Pass(FieldState state) {
      this.state = state;
      blocks = state.blocks();
      blockStarts = new long[blocks.size() + 1];
      for (int b = 0; b < blocks.size(); b++) {
        blockStarts[b + 1] = blockStarts[b] + blocks.get(b).size();
      }
      points = blockStarts[blocks.size()];
    }

    void add(int field, Box chunk) {
      state.get(field, chunk, values, 0);
      int b = blocks.stream().map(Box::block).toList().indexOf(chunk.block());
      Box block = blocks.get(b);
      long start = field * points + blockStarts[b] + chunk.k0() - block.k0();
      int offset = 0;
      for (long i = chunk.i0(); i < chunk.i1(); i++) {
        for (long j = chunk.j0(); j < chunk.j1(); j++) {
          long line = (i - block.i0()) * block.length(1) + j - block.j0();
          addLine(start + line * block.length(2), offset, chunk.length(2));
          offset += chunk.length(2);
        }
      }
    }

    private void addLine(long index, int offset, int length) {
      long sum = 0;
      long peak = 0;
      long salt = GAMMA * index;
      for (int k = offset; k < offset + length; k++) {
        long bits = Double.doubleToRawLongBits(values[k]);
        long z = bits + salt;
        salt += GAMMA;
        z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
        z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
        sum += z ^ (z >>> 31);
        peak = Math.max(peak, bits & Long.MAX_VALUE);
      }
      hash += sum;
      if (peak >= largest) {
        int k = 0;
        while ((Double.doubleToRawLongBits(values[offset + k]) & Long.MAX_VALUE) != peak) {
          k++;
        }
        offer(peak, index + k);
      }
    }

    void offer(long magnitude, long index) {
      if (magnitude > largest || (magnitude == largest && index < largestAt)) {
        largest = magnitude;
        largestAt = index;
      }
    }

    String place() {
      int found = Arrays.binarySearch(blockStarts, largestAt % points);
      int b = found >= 0 ? found : -found - 2;
      Box block = blocks.get(b);
      long within = largestAt % points - blockStarts[b];
      long line = within / block.length(2);
      return "field "
          + state.fieldNames().get((int) (largestAt / points))
          + " at "
          + state.describe(
              block.block(),
              block.i0() + (int) (line / block.length(1)),
              block.j0() + (int) (line % block.length(1)),
              block.k0() + (int) (within % block.length(2)));
    }
  }
}
