package selfforce.cli;

import picocli.CommandLine.Command;

@Command(name = "scale")
final class ScaleCommand {}
