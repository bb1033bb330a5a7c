package selfforce.endtoend;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BenchmarkIT {
  @TempDir Path folder;

  private Program benchmark(Object... more) {
    String brief =
        "--rounds 1 --seconds 0.001 --set grid.angular_points=16 --set grid.radial_points=32";
    return Program.with("benchmark", brief.split(" ", -1), more).brief().in(folder);
  }

  @Test
  void timesEveryPartAndLeavesNoFile() {
    Program.Result result =
        benchmark("--json", "--ranks", 2, "--yardstick", "echo 12.5 ns").finish();
    JsonObject report = JsonParser.parseString(result.expect(0).out()).getAsJsonObject();
    JsonArray timings = report.getAsJsonArray("timings");
    assertEquals(5, timings.size());
    for (int i = 0; i < timings.size(); i++) {
      JsonObject row = timings.get(i).getAsJsonObject();
      double nanos = row.get("median_ns").getAsDouble();
      assertTrue(nanos > 0);
      assertEquals(nanos / 12.5, row.get("yardstick_ratio").getAsDouble(), 1e-12 * nanos);
    }
    assertTrue(timings.get(0).getAsJsonObject().get("roofline_share").getAsDouble() > 0);
    assertTrue(report.getAsJsonObject("exchange").get("latency").getAsDouble() > 0);
    assertTrue(report.getAsJsonObject("checkpoint").get("write_seconds").getAsDouble() > 0);
    assertEquals(List.of(), List.of(folder.toFile().list()));
  }

  @Test
  void aYardstickThatPrintsNoNumberIsRefused() {
    benchmark("--yardstick", "echo fast").finish().expect(2).says("--yardstick echo fast: it must");
  }
}
