package selfforce.endtoend;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.fail;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A process that a test started. Closing it kills what is left of it. */
public final class Running implements AutoCloseable {
  /** Only a fault reaches this limit, even on a busy machine. */
  private static final Duration PATIENCE = Duration.ofMinutes(5);

  private static final Pattern RANK =
      Pattern.compile("(?:^|\0)(?:SELFFORCE_RANK|OMPI_COMM_WORLD_RANK|PMI_RANK)=(\\d+)");

  private final Path out;
  private final Path err;
  private final Process process;

  Running(ProcessBuilder builder) {
    try {
      out = Files.createTempFile("selfforce-", ".out");
      err = Files.createTempFile("selfforce-", ".err");
      process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    out.toFile().deleteOnExit();
    err.toFile().deleteOnExit();
  }

  public ProcessHandle handle() {
    return process.toHandle();
  }

  public boolean isAlive() {
    return process.isAlive();
  }

  /** Standard output so far. */
  public String out() {
    return Program.read(out);
  }

  /** Standard error so far. */
  public String err() {
    return Program.read(err);
  }

  /** Waits for a condition, and fails if the process ends without meeting it. */
  public Running await(String what, BooleanSupplier condition) {
    poll(what, () -> !isAlive() || condition.getAsBoolean());
    if (!isAlive() && !condition.getAsBoolean()) {
      fail("ended with status " + process.exitValue() + " before " + what + ":\n" + err());
    }
    return this;
  }

  /** The processes of the ranks that have started, in order of rank. */
  public List<ProcessHandle> ranks() {
    return process
        .descendants()
        .filter(child -> child.info().command().orElse("").endsWith("/java") && rank(child) >= 0)
        .sorted(Comparator.comparingInt(Running::rank))
        .toList();
  }

  private static int rank(ProcessHandle process) {
    Matcher variable = RANK.matcher(proc(process, "environ"));
    return variable.find() ? Integer.parseInt(variable.group(1)) : -1;
  }

  /** Sends a signal, named like "USR1". */
  public Running signal(String name) {
    signal(handle(), name);
    return this;
  }

  public static void signal(ProcessHandle target, String name) {
    Program.Result kill = Program.command("sh", "-c", "kill -s $0 $1", name, target.pid()).finish();
    assertEquals(0, kill.status(), kill.err());
  }

  public Program.Result finish() {
    poll("the end of the process", () -> !isAlive());
    return new Program.Result(process.exitValue(), out(), err());
  }

  /** Waits for so long, or until the process ends. */
  public void pause(Duration time) {
    long end = System.nanoTime() + time.toNanos();
    poll("a moment", () -> !isAlive() || System.nanoTime() > end);
  }

  /** Waits until each of the processes has ended. */
  public void awaitEnd(List<ProcessHandle> processes) {
    poll("the end of " + processes, () -> processes.stream().noneMatch(Running::lives));
  }

  /** An orphan stays a zombie where process 1 does not reap, as in many containers. */
  private static boolean lives(ProcessHandle process) {
    String status = proc(process, "status");
    return process.isAlive() && !(status.contains("State:\tZ") && status.contains("Threads:\t1\n"));
  }

  private static String proc(ProcessHandle process, String file) {
    try {
      return Program.read(Path.of("/proc/" + process.pid(), file));
    } catch (UncheckedIOException ended) {
      return "";
    }
  }

  /** Sends SIGKILL to the process and all below it, and waits until they are gone. */
  public void kill() {
    List<ProcessHandle> below = isAlive() ? process.descendants().toList() : List.of();
    process.destroyForcibly();
    below.forEach(ProcessHandle::destroyForcibly);
    awaitEnd(below);
    poll("the end of the process", () -> !isAlive());
  }

  @Override
  public void close() {
    kill();
  }

  private void poll(String what, BooleanSupplier condition) {
    long start = System.nanoTime();
    while (!condition.getAsBoolean()) {
      long waited = System.nanoTime() - start;
      if (waited > PATIENCE.toNanos()) {
        fail("gave up waiting for " + what + ":\n" + err());
      }
      LockSupport.parkNanos(Math.clamp(waited / 20, 1_000_000, 20_000_000));
    }
  }
}
