package selfforce.cli;

import picocli.CommandLine.Command;

@Command(name = "reference")
final class ReferenceCommand {}
