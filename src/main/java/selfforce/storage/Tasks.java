package selfforce.storage;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** File work on other threads. */
final class Tasks {
  private Tasks() {}

  /** Waits for a task, and throws here what it threw. */
  static void await(CompletableFuture<?> task) {
    try {
      task.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }
}
