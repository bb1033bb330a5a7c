package selfforce.endtoend;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** Makes a program die, or its disk slow, at chosen system calls. */
final class Strace {
  private Strace() {}

  /**
   * Holds a program at the start of the nth of some calls on a path, kills it there, and returns
   * its standard error. strace could send the signal itself, but only if it stopped at every call.
   *
   * @param calls a pattern for the start of their names, such as "rename"
   */
  static String killAt(Program program, String calls, Path path, int nth) throws IOException {
    Path log = Files.createTempFile("selfforce-", ".strace");
    try (Running job = delaying(program, calls, "3600s:when=" + nth, log, path).start()) {
      job.await(calls + " of " + path, () -> Program.read(log).lines().count() >= nth);
      // The program goes first, since the death of strace would let it run on.
      job.handle().children().forEach(ProcessHandle::destroyForcibly);
      job.kill();
      return job.err();
    } finally {
      Files.delete(log);
    }
  }

  /** Every fsync takes this long, or if any paths are given, that of each of them. */
  static Program slowing(Program program, Duration delay, Path... only) {
    return delaying(program, "fsync", delay.toMillis() + "ms", Path.of("/dev/null"), only);
  }

  private static Program delaying(
      Program program, String calls, String delay, Path log, Path... only) {
    Program.require("strace");
    String set = "/^(" + calls + ")";
    return program.under(
        List.of("strace", "-f", "-qq", "--seccomp-bpf", "-o", log, "-e", "signal=none"),
        Stream.of(only).map(path -> List.of("-P", path)).toList(),
        List.of("-e", "trace=" + set, "-e", "inject=" + set + ":delay_enter=" + delay));
  }
}
