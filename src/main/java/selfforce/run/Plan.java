package selfforce.run;

import selfforce.storage.Checkpoints;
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
  private static final long POINTS_PER_THREAD = 10_000;
  private static final long POINTS_PER_CORE = 50_000;

  /** The JVM reports its heap limit without one survivor space. */
  static final long SURVIVOR_BYTES = 4 * MIB;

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
    return new Plan(
        design,
        setup.steps() - setup.schedule().firstStep(),
        ranks,
        threads,
        design.loads(ranks, threads));
  }

  /** All of a rank's CPUs, or fewer if it has too few points to keep them busy. */
  public static int defaultThreads(Setup setup, int ranks, int cpus) {
    return Math.clamp(setup.design().points() / ranks / POINTS_PER_THREAD, 1, cpus);
  }

  public long points() {
    return design.points();
  }

  /** The most ranks that leave each thread enough points to outweigh its messages. */
  public int suggestedRanks() {
    return Math.clamp(points() / threads / POINTS_PER_CORE, 1, design.maxRanks());
  }

  public long checkpointBytes() {
    return Double.BYTES * design.stateSize();
  }

  /** The heap of a process that holds so many of the ranks, under the serial collector. */
  long heapBytes(int ranksInProcess) {
    return BASE_HEAP
        + ranksInProcess
            * (largest(RankLoad::bytes)
                + Math.min(Checkpoints.BUFFER_BYTES, checkpointBytes() / ranks));
  }

  long residentBytes(int ranksInProcess) {
    return heapBytes(ranksInProcess) + OUTSIDE_HEAP;
  }

  /** The heap that the largest rank needs in a process of its own. */
  public long heapPerRank() {
    return heapBytes(1);
  }

  /** The peak resident size of that process. */
  public long bytesPerRank() {
    return residentBytes(1);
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
