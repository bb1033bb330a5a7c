package selfforce.run;

import java.util.List;
import selfforce.config.Assignment;
import selfforce.config.Config;

/** Applies {@code --set} options to a configuration. */
final class Overrides {
  private Overrides() {}

  static Config apply(Config config, List<String> overrides) {
    Config result = config;
    for (String text : overrides) {
      result = result.with(Assignment.parse(text, RunKeys.CATALOG));
    }
    return result;
  }
}
