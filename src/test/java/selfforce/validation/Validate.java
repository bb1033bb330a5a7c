package selfforce.validation;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.zip.CRC32;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import selfforce.core.Failure;

/** The program behind {@code tests/validate}. */
@Command(
    name = "tests/validate",
    description =
        "Runs the long physics checks and prints one table. The status is 1 if any fails.")
@SuppressWarnings("NullAway.Init")
public final class Validate implements Callable<Integer> {
  private static final String LINE = "%-22s %-46s %-11s %-9s %s%n";

  @Spec CommandSpec spec;

  @Parameters(paramLabel = "NAME", description = "Only the checks whose names start so.")
  List<String> prefixes = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where each build keeps its runs, to use again; runs/validate by default.")
  Path out = Runs.ROOT.resolve("runs/validate");

  @Option(names = "--ranks", paramLabel = "N", description = "The ranks of each run.")
  int ranks = 1;

  @Option(names = "--threads", paramLabel = "N", description = "The threads of each rank.")
  int threads;

  @Option(names = "--mpi", paramLabel = "KIND", description = "threads, mpj or native.")
  String mpi = "threads";

  @Option(names = "--list", description = "Print the names and run nothing.")
  boolean list;

  @Option(names = "--help", usageHelp = true, description = "Show this help.")
  boolean help;

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new Validate()).execute(arguments));
  }

  @Override
  public Integer call() throws IOException {
    PrintWriter table = spec.commandLine().getOut();
    Map<String, Function<Runs, List<Measure>>> checks = selected();
    if (list) {
      checks.keySet().forEach(table::println);
      return 0;
    }
    List<String> options = new ArrayList<>(List.of("--ranks", "" + ranks, "--mpi", mpi));
    if (threads != 0) {
      options.addAll(List.of("--threads", "" + threads));
    }
    var runs = new Runs(out.toAbsolutePath().resolve(fingerprint(options)), options);
    spec.commandLine().getErr().println("The runs are in " + runs.folder());
    table.printf(LINE, "check", "quantity", "target", "measured", "verdict");
    boolean passed = true;
    for (var check : checks.entrySet()) {
      try {
        for (Measure m : check.getValue().apply(runs)) {
          String verdict = m.passes() ? "pass" : "FAIL";
          table.printf(
              LINE, check.getKey(), m.quantity(), m.target(), Measure.show(m.value()), verdict);
          passed &= m.passes();
        }
      } catch (Failure failure) {
        table.printf(LINE, check.getKey(), failure.getMessage(), "", "", "FAIL");
        passed = false;
      }
    }
    return passed ? 0 : 1;
  }

  /** A run vouches only for the program, the JDK and the layout that made it. */
  private static String fingerprint(List<String> options) throws IOException {
    var sum = new CRC32();
    sum.update(Files.readAllBytes(Path.of(System.getProperty("java.class.path"))));
    sum.update((Runtime.version() + " " + options).getBytes(StandardCharsets.UTF_8));
    return "build-%08x".formatted(sum.getValue());
  }

  private Map<String, Function<Runs, List<Measure>>> selected() {
    Map<String, Function<Runs, List<Measure>>> checks = Checks.all();
    for (String prefix : prefixes) {
      if (checks.keySet().stream().noneMatch(name -> name.startsWith(prefix))) {
        throw new ParameterException(
            spec.commandLine(), "No check starts with " + prefix + "; --list names them.");
      }
    }
    if (!prefixes.isEmpty()) {
      checks.keySet().removeIf(name -> prefixes.stream().noneMatch(name::startsWith));
    }
    return checks;
  }
}
