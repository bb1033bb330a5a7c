package selfforce.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import selfforce.core.WallTime;

/** The time that Slurm granted to this job, which can be less than the time requested. */
public final class SlurmGrant {
  private static final Logger LOG = LogManager.getLogger(SlurmGrant.class);
  private static final int PATIENCE_SECONDS = 30;

  private SlurmGrant() {}

  /** The time left now; empty outside a job and in a job without a limit. One rank should ask. */
  public static Optional<Duration> remaining() {
    String job = System.getenv("SLURM_JOB_ID");
    if (job == null) {
      return Optional.empty();
    }
    String end = System.getenv("SLURM_JOB_END_TIME");
    if (end != null && end.matches("[1-9]\\d{0,11}")) {
      return Optional.of(
          Duration.between(Instant.now(), Instant.ofEpochSecond(Long.parseLong(end))));
    }
    return askController(job);
  }

  /** Slurm before 23.02 does not put the end time in the environment. */
  private static Optional<Duration> askController(String job) {
    try {
      Process squeue =
          new ProcessBuilder("squeue", "--noheader", "--jobs=" + job, "--format=%A %L")
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
      if (squeue.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS) && squeue.exitValue() == 0) {
        // The last task of an array has the id of the whole array, so other tasks are listed too.
        return new String(squeue.getInputStream().readAllBytes(), UTF_8)
            .lines()
            .filter(line -> line.startsWith(job + " "))
            .map(line -> line.substring(job.length()).strip())
            .filter(left -> left.matches("(\\d+-)?\\d+(:\\d+){1,2}"))
            .map(WallTime::parse)
            .findFirst();
      }
      squeue.destroyForcibly();
    } catch (IOException e) {
      LOG.debug("squeue did not start", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    LOG.warn("squeue did not give the time limit of job {}; only --wall-time sets a deadline", job);
    return Optional.empty();
  }
}
