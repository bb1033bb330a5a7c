package selfforce.cli;

import picocli.CommandLine.Command;

@Command(name = "converge")
final class ConvergeCommand {}
