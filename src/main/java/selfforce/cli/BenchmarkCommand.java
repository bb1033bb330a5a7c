package selfforce.cli;

import picocli.CommandLine.Command;

@Command(name = "benchmark")
final class BenchmarkCommand {}
