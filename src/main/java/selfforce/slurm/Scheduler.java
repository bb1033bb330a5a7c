package selfforce.slurm;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.apache.logging.log4j.LogManager;
import selfforce.core.Failure;

/** Calls Slurm's own commands, never through a shell. */
final class Scheduler {
  private static final Set<String> KEPT_VARIABLES = Set.of("SLURM_CONF", "SLURM_CONF_SERVER");

  private Scheduler() {}

  /** Asks whether Slurm would take a script, without submitting it. */
  static void test(String script) {
    try {
      call(List.of("sbatch", "--test-only"), script);
    } catch (Failure refusal) {
      // Slurm says the same of a job that can never run and of one that waits for repairs.
      boolean mayPass =
          String.valueOf(refusal.getMessage()).contains("node configuration is not available")
              && !call(List.of("sinfo", "--noheader", "--list-reasons"), "").isBlank();
      if (!mayPass) {
        throw refusal;
      }
      LogManager.getLogger(Scheduler.class)
          .warn("the nodes that are in service now cannot run this job, so it may wait for ever");
    }
  }

  /** Submits a job and returns its id. */
  static String submit(List<String> arguments) {
    List<String> command = new ArrayList<>(List.of("sbatch", "--parsable"));
    command.addAll(arguments);
    // A site's wrapper may print a banner first, and a federation adds ";cluster".
    String answer = call(command, "");
    return answer
        .lines()
        .filter(line -> line.matches("\\d+(;.*)?"))
        .map(line -> line.replaceFirst(";.*", ""))
        .findFirst()
        .orElseThrow(() -> Failure.badInput("sbatch gave no job id, but said: " + answer.strip()));
  }

  /** The ids of this user's jobs that wait or run, with the tasks of an array as 12_0, 12_1... */
  static Set<String> queue() {
    String user = "--user=" + System.getProperty("user.name");
    return call(List.of("squeue", "--noheader", "--all", "--array", user, "--format=%i"), "")
        .lines()
        .map(String::strip)
        .collect(Collectors.toSet());
  }

  static void cancel(String job, boolean onlyIfPending) {
    call(onlyIfPending ? List.of("scancel", "--state=PENDING", job) : List.of("scancel", job), "");
  }

  /**
   * Removes what a surrounding job put in the environment. sbatch would hand it on, and an old
   * memory limit, CPU mask or end time would break the new job.
   */
  static void forgetSurroundingJob(Map<String, String> environment) {
    environment
        .keySet()
        .removeIf(
            name ->
                name.matches("(SLURM|SRUN|SQUEUE|SCANCEL)_.*") && !KEPT_VARIABLES.contains(name));
  }

  private static String call(List<String> command, String input) {
    ProcessBuilder builder = new ProcessBuilder(command);
    forgetSurroundingJob(builder.environment());
    try {
      Process process = builder.start();
      CompletableFuture<String> errors =
          CompletableFuture.supplyAsync(
              () -> process.errorReader(UTF_8).lines().collect(Collectors.joining("\n")));
      try (OutputStream in = process.getOutputStream()) {
        in.write(input.getBytes(UTF_8));
      } catch (IOException e) {
        process.waitFor(); // It gave up before reading, and its status and message say why.
      }
      String output = new String(process.getInputStream().readAllBytes(), UTF_8);
      if (process.waitFor() != 0) {
        throw Failure.badInput(Quoting.command(command) + " failed:\n" + errors.join());
      }
      return output;
    } catch (IOException e) {
      throw new Failure(
          Failure.Kind.BAD_INPUT,
          "cannot run "
              + command.getFirst()
              + ": Slurm's commands must be on the PATH, as on a cluster's login node",
          e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("interrupted while waiting for " + command.getFirst(), e);
    }
  }
}
