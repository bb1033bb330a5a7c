package selfforce.run;

import java.util.List;
import java.util.function.ToLongFunction;
import selfforce.core.Failure;
import selfforce.engine.EngineDesign;
import selfforce.engine.EngineDesign.RankLoad;

/**
 * What a run will take on a layout, found without allocating its grid.
 *
 * @param steps those still to take from the start
 */
public record Plan(EngineDesign design, long steps, int ranks, int threads, List<RankLoad> loads) {
  private static final long MIB = 1 << 20;

  /** The heap that a process needs whatever its grid: the libraries and the young generation. */
  private static final long BASE_HEAP = 64 * MIB;

  /** What a JVM keeps resident outside its heap: classes, compiled code, the compiler, stacks. */
  private static final long OUTSIDE_HEAP = 160 * MIB;

  public static Plan of(Setup setup, int ranks, int threads) {
    EngineDesign design = setup.design();
    if (ranks > design.maxRanks()) {
      throw Failure.badInput(
          "%d ranks are too many for this grid (%s): the maximum is %d"
              .formatted(ranks, design.describe(), design.maxRanks()));
    }
    return new Plan(design, setup.steps(), ranks, threads, design.loads(ranks, threads));
  }

  public long points() {
    return design.points();
  }

  public long checkpointBytes() {
    return Double.BYTES * design.stateSize();
  }

  /** The heap that the largest rank needs in a process of its own, under the serial collector. */
  public long heapPerRank() {
    return BASE_HEAP + largest(RankLoad::bytes);
  }

  /** The peak resident size of that process. */
  public long bytesPerRank() {
    return heapPerRank() + OUTSIDE_HEAP;
  }

  /** What the busiest rank sends in one stage. */
  public long bytesPerStage() {
    return largest(RankLoad::bytesPerStage);
  }

  /** The busiest rank's field points over the mean. */
  public double imbalance() {
    return imbalanceOf(RankLoad::points);
  }

  public double sourceImbalance() {
    return imbalanceOf(RankLoad::sourcePoints);
  }

  /** What the source's imbalance would be if each rank evaluated it at its own field points. */
  public double sourceImbalanceInPlace() {
    return imbalanceOf(RankLoad::sourcePointsInPlace);
  }

  public long largest(ToLongFunction<RankLoad> measure) {
    return loads.stream().mapToLong(measure).max().orElseThrow();
  }

  public long total(ToLongFunction<RankLoad> measure) {
    return loads.stream().mapToLong(measure).sum();
  }

  private double imbalanceOf(ToLongFunction<RankLoad> work) {
    long total = total(work);
    return total == 0 ? 1 : (double) largest(work) * ranks / (double) total;
  }
}
