package selfforce.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;

class WallTimeTest {
  @Test
  void readsEveryFormatAsSlurmDoes() {
    Map.of(
            "90",
            5400,
            "12:00",
            720,
            "1:02:03",
            3723,
            "1-12",
            129_600,
            "1-0:30",
            88_200,
            "2-00:00:05",
            172_805,
            "20s",
            20,
            "1.5H",
            5400,
            "UNLIMITED",
            0)
        .forEach(
            (text, seconds) ->
                assertEquals(Duration.ofSeconds(seconds), WallTime.parse(text), text));
  }

  @Test
  void refusesWhatIsNoTime() {
    for (String text : List.of("", "-5", "1:2:3:4", "1-", "soon", "1,5h", "9".repeat(30))) {
      assertThrows(Failure.class, () -> WallTime.parse(text), text);
    }
  }

  @Property(tries = 200, seed = "1")
  void readsWhatItWrites(@ForAll @LongRange(max = 100_000_000) long seconds) {
    Duration time = Duration.ofSeconds(seconds);
    assertEquals(time, WallTime.parse(WallTime.format(time)));
  }
}
