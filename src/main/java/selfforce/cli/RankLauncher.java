package selfforce.cli;

import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import selfforce.mpi.Communicator;

/** Runs part of a command on every rank. Ranks that are processes repeat the whole command line. */
public final class RankLauncher {
  private RankLauncher() {}

  /**
   * Returns the exit status, or in the one process that should report a failure, throws it.
   *
   * @param near a path on a file system that all hosts see; null for the working directory
   */
  public static int launch(RankOptions options, @Nullable Path near, Consumer<Communicator> body) {
    CommandLine program = options.command.root().commandLine();
    return options.job().run(near == null ? Path.of("") : near, () -> commandLine(program), body);
  }

  private static List<String> commandLine(CommandLine program) {
    List<String> line = new ArrayList<>();
    line.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    line.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    line.addAll(List.of("-cp", System.getProperty("java.class.path")));
    line.add(program.getCommandSpec().userObject().getClass().getName());
    line.addAll(program.getParseResult().originalArgs());
    return line;
  }
}
