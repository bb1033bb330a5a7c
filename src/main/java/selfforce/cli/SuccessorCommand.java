package selfforce.cli;

import picocli.CommandLine.Command;

@Command(name = "successor")
final class SuccessorCommand {}
