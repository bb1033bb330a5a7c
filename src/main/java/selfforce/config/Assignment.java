package selfforce.config;

import java.util.Optional;
import selfforce.core.Failure;
import selfforce.core.Key;

/**
 * One {@code --set section.key=value}.
 *
 * @param value empty for the word {@code default}, which drops the value that a file gave
 */
public record Assignment(Key<?> key, Optional<Object> value) {
  private static final String ORIGIN = "--set";

  public static Assignment parse(String text, Catalog catalog) {
    int equals = text.indexOf('=');
    if (equals < 0) {
      throw Failure.badInput(
          ORIGIN + " " + text + ": write section.key=value, as in --set orbit.radius=8");
    }
    Key<?> key = catalog.key(text.substring(0, equals).strip(), ORIGIN);
    String typed = text.substring(equals + 1).strip();
    if (typed.equalsIgnoreCase("default")) {
      return new Assignment(key, Optional.empty());
    }
    Object value = Values.checked(key, Values.fromShell(key, typed), typed, ORIGIN);
    return new Assignment(key, Optional.of(value));
  }

  public String origin() {
    return ORIGIN;
  }
}
