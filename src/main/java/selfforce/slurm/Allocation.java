package selfforce.slurm;

import java.time.Duration;
import java.util.OptionalLong;

/**
 * What a user asks of Slurm, apart from the layout.
 *
 * @param limit of each job, rounded up to a minute as Slurm does; zero for none
 * @param memoryPerNode in MiB; zero for all that a node has, and empty to follow the plan
 * @param maxSegments the most jobs that one submission may lead to
 * @param exclusive whether other jobs must keep off its nodes
 */
public record Allocation(
    Duration limit, OptionalLong memoryPerNode, Site site, int maxSegments, boolean exclusive) {
  public Allocation {
    limit = Duration.ofMinutes(Math.ceilDiv(limit.toMillis(), 60_000));
  }
}
