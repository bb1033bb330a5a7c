package selfforce.parallel;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The threads of one rank. The caller is worker 0.
 *
 * <p>A stage lasts about a millisecond, which is too short for an executor's hand-over, so idle
 * workers spin briefly before they sleep.
 */
public final class Workers implements AutoCloseable {
  /** One item of a parallel loop. */
  @FunctionalInterface
  public interface Task {
    void run(int worker, int index);
  }

  private static final long SPIN_NANOS = 200_000;

  private final Thread[] helpers;
  private final AtomicInteger round = new AtomicInteger();
  private final AtomicInteger running = new AtomicInteger();
  private final AtomicReference<@Nullable Throwable> fault = new AtomicReference<>();
  private volatile IntConsumer job = worker -> {};
  private volatile Thread caller = Thread.currentThread();
  private volatile boolean closed;

  public Workers(int count) {
    helpers = new Thread[count - 1];
    for (int i = 0; i < helpers.length; i++) {
      int worker = i + 1;
      helpers[i] = Thread.ofPlatform().daemon().name("worker-" + worker).start(() -> serve(worker));
    }
  }

  public int count() {
    return helpers.length + 1;
  }

  /** Runs the job once on each worker, and throws here whatever any of them threw. */
  public void onEach(IntConsumer next) {
    job = next;
    caller = Thread.currentThread();
    running.set(helpers.length);
    round.incrementAndGet();
    for (Thread helper : helpers) {
      LockSupport.unpark(helper);
    }
    attempt(0);
    await(() -> running.get() == 0);
    switch (fault.getAndSet(null)) {
      case null -> {}
      case RuntimeException e -> throw e;
      case Error e -> throw e;
      case Throwable e -> throw new IllegalStateException(e);
    }
  }

  /** Runs the task for each index below count, giving the next index to whichever is free. */
  public void forEach(int count, Task task) {
    AtomicInteger next = new AtomicInteger();
    onEach(
        worker -> {
          for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
            task.run(worker, i);
          }
        });
  }

  private void serve(int worker) {
    for (int done = 0; ; done++) {
      int finished = done;
      await(() -> closed || round.get() != finished);
      if (closed) {
        return;
      }
      attempt(worker);
      if (running.decrementAndGet() == 0) {
        LockSupport.unpark(caller);
      }
    }
  }

  private void attempt(int worker) {
    try {
      job.accept(worker);
    } catch (RuntimeException | Error e) {
      fault.compareAndSet(null, e);
    }
  }

  private static void await(BooleanSupplier ready) {
    long start = System.nanoTime();
    while (!ready.getAsBoolean()) {
      if (System.nanoTime() - start < SPIN_NANOS) {
        Thread.onSpinWait();
      } else {
        LockSupport.park();
      }
    }
  }

  @Override
  public void close() {
    closed = true;
    for (Thread helper : helpers) {
      LockSupport.unpark(helper);
    }
  }
}
