package selfforce.slurm;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import selfforce.core.Failure;

class QuotingTest {
  @Property(tries = 20, seed = "4")
  void bashReadsBackEachWord(
      @ForAll @Size(min = 1, max = 30)
          List<
                  @StringLength(max = 8)
                  @Chars({
                    'a', ' ', '\'', '"', '$', '`', '\\', '(', ')', '*', '~', '!', '#', '%', ';',
                    '{', ',', '}', '='
                  })
                  String>
              words)
      throws IOException {
    Process bash =
        new ProcessBuilder("bash", "-c", "printf '%s\\n' " + Quoting.command(words)).start();
    assertEquals(words, new String(bash.getInputStream().readAllBytes(), UTF_8).lines().toList());
  }

  @Test
  void refusesWhatNoQuotingCanCarry() {
    for (String name : List.of("a\nb", "a\rb", "a\\b", "a:b")) {
      assertThrows(Failure.class, () -> Quoting.usable(Path.of(name)), name);
    }
    assertThrows(Failure.class, () -> Quoting.directive("account", "a\necho b"));
  }
}
