package selfforce.cli;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The option {@code --set}, for every command that reads a configuration. */
final class SetOptions {
  @Option(
      names = "--set",
      paramLabel = "section.key=value",
      description =
          "Override a key; repeat it for several. The value 'default' drops what the file gave."
              + " 'selfforce keys' lists the keys.")
  private List<String> overrides = new ArrayList<>();

  List<String> overrides() {
    return overrides;
  }
}
