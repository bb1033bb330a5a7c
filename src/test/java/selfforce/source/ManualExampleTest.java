package selfforce.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import selfforce.orbit.CircularOrbit;
import selfforce.spacetime.Kerr;

/** The manual's example runs as printed, in a JVM of its own without the vector module. */
class ManualExampleTest {
  @Test
  void givesTheSameBitsAsTheProgram(@TempDir Path folder) throws Exception {
    String page = Files.readString(Path.of("docs/source-api.md"));
    int start = page.indexOf("```java") + "```java".length();
    Path example = folder.resolve("Example.java");
    Files.writeString(example, page.substring(start, page.indexOf("```", start)));
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process process =
        new ProcessBuilder(java, "-cp", System.getProperty("java.class.path"), example.toString())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    String printed = new String(process.getInputStream().readAllBytes(), UTF_8);

    Kerr hole = new Kerr(0.5);
    var source = new CartesianSource(hole, Sources.from(hole, CircularOrbit.geodesic(hole, 10)));
    var sample = source.at(0, 11, 1.5, 0.5);
    assertEquals(0, process.waitFor());
    assertEquals(sample.source() + " " + sample.field() + " " + sample.dx(), printed.strip());
  }
}
