package selfforce.cli;

import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The program's entry point. */
@Command(
    name = "selfforce",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    subcommands = {
      RunCommand.class,
      ResumeCommand.class,
      StopCommand.class,
      CheckpointCommand.class,
      VerifyCommand.class,
      StatusCommand.class,
      PlanCommand.class,
      SubmitCommand.class,
      SweepCommand.class,
      ScaleCommand.class,
      ConvergeCommand.class,
      ReportCommand.class,
      ReferenceCommand.class,
      SourceCommand.class,
      DemoCommand.class,
      BenchmarkCommand.class,
      KeysCommand.class
    })
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    System.exit(new CommandLine(new Main()).execute(args));
  }
}
