package selfforce.cli;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;
import selfforce.core.Failure;
import selfforce.storage.Checkpoint;
import selfforce.storage.Checkpoints;
import selfforce.storage.Manifest;

@Command(
    name = "verify",
    header = "Check every checkpoint of a run, and change nothing.",
    description =
        "Reads every byte of each checkpoint and of the series that it covers. The exit status is"
            + " 4 if any is damaged or there is none. The run may be live.")
final class VerifyCommand implements Runnable {
  @Spec private CommandSpec spec;
  @Mixin private RunTarget target;

  @Override
  public void run() {
    Path run = target.path();
    PrintWriter out = spec.commandLine().getOut();
    List<Long> steps = Checkpoints.steps(run);
    StringBuilder faults = new StringBuilder();
    for (long step : steps) {
      try {
        Checkpoint checkpoint = new Checkpoint(run, step);
        checkpoint.verify();
        out.println("step-" + step + ": sound; " + describe(checkpoint.manifest()));
      } catch (Failure failure) {
        if (failure.kind() != Failure.Kind.STORAGE) {
          throw failure;
        }
        // A live run may have pruned it meanwhile.
        if (Files.exists(Checkpoints.folder(run, step))) {
          out.println("step-" + step + ": damaged");
          faults.append(faults.isEmpty() ? "" : "\n").append(failure.getMessage());
        }
      }
    }
    if (steps.isEmpty() || !faults.isEmpty()) {
      throw new Failure(
          Failure.Kind.STORAGE, steps.isEmpty() ? run + " has no checkpoint" : faults.toString());
    }
  }

  private static String describe(Manifest manifest) {
    return String.format(
        Locale.ROOT,
        "t = %.6g M, %.1f MB in %d files, state hash %s",
        manifest.run().time(),
        manifest.bytes() / 1e6,
        manifest.files().size(),
        manifest.stateHash());
  }
}
