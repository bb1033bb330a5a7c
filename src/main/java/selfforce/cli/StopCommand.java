package selfforce.cli;

import picocli.CommandLine.Command;

@Command(name = "stop")
final class StopCommand {}
