package selfforce.endtoend;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** From a configuration to a force with an error bar, and to a report of its runs. */
class AnalysisIT {
  @RegisterExtension static final Slurm SLURM = new Slurm();

  private static JsonObject json(Program.Result result) {
    return JsonParser.parseString(result.expect(0).out()).getAsJsonObject();
  }

  @Test
  void aStudyThroughSlurmCoversTheReferenceAndItsRunsOverlay(@TempDir Path folder)
      throws IOException {
    Path config =
        Files.writeString(
            folder.resolve("orbit.toml"),
            """
            run.engine = "spectral"
            orbit.radius = 6
            grid.angular_points = 14
            grid.radial_points = 44
            time.end = 200
            observe.radii = [50, 100]
            observe.every_steps = 8
            observe.multipole_files = false
            """);
    Path out = folder.resolve("study");
    JsonObject study =
        json(
            SLURM.selfforce(
                "converge", config, "--out", out, "--json", "--slurm", "--time", 60, "--wait"));
    JsonObject exact = json(Program.with("reference", "--radius", 6, "--json").brief().finish());
    for (String name : List.of("F_t", "F_r", "F_phi")) {
      JsonObject force = study.getAsJsonObject("force").getAsJsonObject(name);
      double value = exact.get(name).getAsDouble();
      double bar = force.get("error").getAsDouble();
      assertEquals(value, force.get("value").getAsDouble(), bar);
      assertTrue(bar < 0.2 * Math.abs(value), name);
    }
    assertEquals(study, json(Program.with("converge", out, "--json").brief().finish()));

    List<String> runs = new ArrayList<>();
    study
        .getAsJsonArray("runs")
        .forEach(run -> runs.add(run.getAsJsonObject().get("directory").getAsString()));
    Program.with("report", runs, "--out", folder.resolve("all.html")).brief().finish().expect(0);
    String page = Program.read(folder.resolve("all.html"));
    for (String figure :
        List.of(
            "F_r",
            "error",
            "waveform",
            "flux-balance",
            "flux-spheres-deviation-1",
            "source-2",
            "regular-field-3",
            "constraint",
            "time-per-rank-1")) {
      assertTrue(
          page.contains(Files.readString(folder.resolve("all-figures/" + figure + ".svg"))),
          figure);
    }
  }
}
