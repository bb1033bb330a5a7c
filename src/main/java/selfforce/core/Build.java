package selfforce.core;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Properties;

/**
 * Which program this is.
 *
 * @param commit "unknown" if it was not built from a git checkout
 */
public record Build(String version, String commit, String jdk) {
  public static Build current() {
    Properties stamp = new Properties();
    try (InputStream in = Build.class.getResourceAsStream("/selfforce/build.properties")) {
      if (in != null) {
        stamp.load(in);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new Build(entry(stamp, "version"), entry(stamp, "commit"), Runtime.version().toString());
  }

  private static String entry(Properties stamp, String name) {
    String value = stamp.getProperty(name, "");
    return value.isEmpty() || value.startsWith("${") ? "unknown" : value;
  }
}
