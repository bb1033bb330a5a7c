package selfforce.cli;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.apache.logging.log4j.LogManager;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import selfforce.mpi.Signals;
import selfforce.run.Claim;
import selfforce.run.Resumption;
import selfforce.run.RunDirectory;

@Command(
    name = "resume",
    description = "Continue a run from its newest sound checkpoint, on any number of ranks.",
    footer = {
      "",
      "'selfforce keys' says which keys may change. To extend a complete run:",
      "  selfforce resume runs/r8 --set time.end=900"
    })
final class ResumeCommand implements Callable<Integer> {
  @Parameters(paramLabel = "DIR", description = "The run's directory.")
  private Path path;

  @Mixin private SetOptions set;
  @Mixin private RankOptions layout;
  @Mixin private JobMixin options;

  @Override
  public Integer call() {
    Signals.listen();
    RunDirectory directory = new RunDirectory(path);
    Resumption resumption = Resumption.of(directory, set.overrides());
    Consumer<Claim> job = options.prepare(resumption.setup(), layout, resumption.changes());
    return RankLauncher.launch(
        layout,
        path,
        ranks -> {
          try (Claim claim = new Claim(directory, ranks)) {
            Logging.copyTo(directory.logFile());
            if (resumption.fromStart() && ranks.rank() == 0) {
              LogManager.getLogger(ResumeCommand.class)
                  .info("The run has written no checkpoint yet, so it starts from the beginning");
            }
            job.accept(claim);
          }
        });
  }
}
