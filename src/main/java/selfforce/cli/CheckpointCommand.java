package selfforce.cli;

import picocli.CommandLine.Command;

@Command(name = "checkpoint")
final class CheckpointCommand {}
