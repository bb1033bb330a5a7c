package selfforce.cli;

import picocli.CommandLine.Command;

@Command(name = "resume")
final class ResumeCommand {}
