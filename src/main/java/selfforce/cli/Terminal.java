package selfforce.cli;

import java.io.Console;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Standard error, with one line at the bottom that is redrawn in place. */
final class Terminal {
  private static final String ERASE_LINE = "\r\033[K";
  private static String bottom = "";

  private Terminal() {}

  /** Java's own test looks at standard input and output, so it serves only without /proc. */
  static boolean isInteractive() {
    if ("dumb".equals(System.getenv("TERM"))) {
      return false;
    }
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException e) {
      return Optional.ofNullable(System.console()).filter(Console::isTerminal).isPresent();
    }
  }

  static synchronized void println(String line) {
    System.err.print((bottom.isEmpty() ? "" : ERASE_LINE) + line + "\n" + bottom);
  }

  /** An empty text removes the line. */
  static synchronized void redraw(String text) {
    if (!text.equals(bottom)) {
      bottom = text;
      System.err.print(ERASE_LINE + text);
    }
  }
}
