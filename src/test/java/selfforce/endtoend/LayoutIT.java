package selfforce.endtoend;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole runs as separate processes: the layout changes no bit, and a lost rank loses no run. */
class LayoutIT {
  private static final String SIX_BLOCKS =
      """
      [grid]
      operator = "4-2"
      angular_points = 11
      radial_points = 37
      """;

  private static final String SPECTRAL =
      """
      [run]
      engine = "spectral"
      [grid]
      angular_points = 7
      radial_points = 29
      """;

  /** The source moves, so that both engines exchange it, and is on in full from the start. */
  private static final String ORBIT =
      """
      [orbit]
      semi_latus_rectum = 9
      eccentricity = 0.1
      [initial]
      data = "zero"
      [time]
      max_steps = 4
      """;

  @TempDir Path folder;

  private Program run(String name, String options) {
    Path config = folder.resolve("run.toml");
    return Program.with("run", config, "--out", folder.resolve(name), options.split(" ", -1))
        .brief();
  }

  @ParameterizedTest
  @ValueSource(strings = {"multiblock", "spectral"})
  void everyBackEndGivesTheSameBits(String engine) throws IOException {
    Files.writeString(
        folder.resolve("run.toml"), ORBIT + (engine.equals("spectral") ? SPECTRAL : SIX_BLOCKS));
    run("one", "--threads 1").finish().expect(0);
    for (String layout :
        List.of(
            "--ranks 7 --threads 1 --mpi threads",
            "--ranks 3 --threads 1 --mpi mpj",
            "--ranks 2 --threads 2 --mpi native")) {
      run(layout, layout).javaOptions("-Dselfforce.messageBytes=4096").finish().expect(0);
      Program.assertSameRun(folder.resolve("one"), folder.resolve(layout));
    }

    Path cut = folder.resolve("cut");
    String endless = "--set time.max_steps=1000000000 --set time.end=1e5 --ranks 2 --mpi mpj";
    try (Running job = run("cut", endless).start()) {
      job.await("the first step", () -> Files.exists(cut.resolve("self-force.dat")));
      List<ProcessHandle> ranks = job.ranks();
      Running.signal(ranks.getLast(), "KILL");
      job.finish().expect(5).says("rank 1 was lost");
      job.awaitEnd(ranks);
    }
    assertEquals("failed", Program.summary(cut, "status").getAsString());
  }
}
