package selfforce.mpi;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import selfforce.core.Failure;

/** Ranks as threads of this JVM. They open no socket. */
public final class ThreadRanks {
  private final List<Messenger> ranks;
  private final AtomicReference<@Nullable Throwable> firstFault = new AtomicReference<>();

  private ThreadRanks(int count) {
    ranks = Arrays.stream(ThreadTransport.connect(count)).map(Messenger::new).toList();
  }

  /** The communicator of a job with one rank. */
  public static Communicator single() {
    return new ThreadRanks(1).ranks.getFirst();
  }

  /**
   * Runs the body on each rank and waits for all. When one throws, the others throw a {@link
   * Failure} at their next wait, and this method throws what the first one threw.
   */
  public static void run(int count, Consumer<Communicator> body) {
    ThreadRanks job = new ThreadRanks(count);
    job.start(body).join();
    job.rethrow();
  }

  private CompletableFuture<Void> start(Consumer<Communicator> body) {
    return CompletableFuture.allOf(
        ranks.stream().map(rank -> start(rank, body)).toArray(CompletableFuture<?>[]::new));
  }

  private CompletableFuture<Void> start(Messenger rank, Consumer<Communicator> body) {
    return CompletableFuture.runAsync(
        () -> {
          try {
            rank.run(body);
          } catch (RuntimeException | Error fault) {
            fail(fault, Faults.asFailure(rank.rank(), fault));
          }
        },
        task -> Thread.ofPlatform().daemon().name("rank-" + rank.rank()).start(task));
  }

  private void fail(Throwable fault, Failure forOthers) {
    if (firstFault.compareAndSet(null, fault)) {
      ranks.forEach(rank -> rank.abort(forOthers));
    }
  }

  private void rethrow() {
    Throwable fault = firstFault.get();
    if (fault instanceof Error error) {
      throw error;
    }
    if (fault instanceof RuntimeException exception) {
      throw exception;
    }
  }
}
