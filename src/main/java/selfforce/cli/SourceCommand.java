package selfforce.cli;

import picocli.CommandLine.Command;

@Command(name = "source")
final class SourceCommand {}
