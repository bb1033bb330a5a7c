package selfforce.endtoend;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From a fresh clone to a run of the archive, under awkward names and in the C locale. */
class InstallationIT {
  @TempDir Path folder;

  @Test
  void aCloneBuildsOnceAndItsArchiveRunsWithoutANetwork() throws IOException {
    Program.require("git");
    assumeTrue(Files.exists(Program.ROOT.resolve(".git")), "needs a git checkout");
    Path clone = folder.resolve("mon clône");
    Program.command("git", "clone", "--quiet", "file://" + Program.ROOT, clone).finish().expect(0);
    String commit = Program.command("git", "rev-parse", "HEAD").in(clone).finish().out();
    Path link = Files.createSymbolicLink(folder.resolve("link"), clone.resolve("selfforce"));

    try (Running one = inPlainLocale(link, "--version").start();
        Running other = inPlainLocale(link, "--version").start()) {
      String version = one.finish().expect(0).out();
      assertEquals(version, other.finish().expect(0).out());
      assertTrue(version.matches("selfforce .*" + commit.substring(0, 12) + ",.*\n"), version);
      assertEquals(1, Stream.of(one, other).filter(job -> job.err().contains("building")).count());
    }
    assertEquals("", inPlainLocale(link, "--version").finish().expect(0).err());

    // A deleted source file makes the jar stale too. The broken build file saves a second build.
    Files.delete(clone.resolve("src/main/java/selfforce/cli/Main.java"));
    Files.writeString(clone.resolve(".mvn/jvm.config"), "-XX:+NoSuchOption");
    inPlainLocale(link, "--version").finish().expect(2).says("building", "the build failed");

    runArchive(clone.resolve("target/selfforce-" + version(clone) + ".tar.gz"));
  }

  private static String version(Path clone) {
    return Program.read(clone.resolve("pom.xml")).replaceFirst("(?s).*?<version>(.*?)<.*", "$1");
  }

  private void runArchive(Path archive) throws IOException {
    Path home = Files.createDirectory(folder.resolve("l'été $HOME 100%"));
    Program.command("tar", "xzf", archive, "--strip-components=1").in(home).finish().expect(0);
    for (String part : List.of("LICENSE", "docs/parallel.md", "job-templates")) {
      assertTrue(Files.exists(home.resolve(part)), part);
    }
    Path out = folder.resolve("résultat un");
    String small =
        "--set time.max_steps=1 --set grid.angular_points=16 --set grid.radial_points=32";
    Object[] options = {small.split(" ", -1), "--out", out, "--ranks", 2, "--mpi", "mpj"};
    inPlainLocale(home.resolve("selfforce"), "run", home.resolve("configs/quick.toml"), options)
        .finish()
        .expect(0);
    assertEquals(1, Program.summary(out, "step").getAsInt());
    assertFalse(Files.exists(home.resolve("target")));
  }

  @Test
  void withoutAJdkItSaysWhatToInstall() {
    String hide =
        "for d in /usr/lib/jvm /usr/lib64/jvm /usr/java /opt; do"
            + " [ ! -d $d ] || mount -t tmpfs none $d; done; exec \"$@\"";
    Object[] bare = {"env", "-i", "PATH=/usr/bin:/bin", "HOME=" + folder, Program.LAUNCHER};
    Program.command("unshare", "--mount", "sh", "-c", hide, "sh", bare, "--version")
        .isolated()
        .finish()
        .expect(2)
        .says("found no JDK 25", "JAVA_HOME");
  }

  private Program inPlainLocale(Object... words) {
    return Program.command(words).env("LC_ALL", "C").brief().in(folder);
  }
}
