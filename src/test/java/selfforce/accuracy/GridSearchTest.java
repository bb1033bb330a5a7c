package selfforce.accuracy;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static selfforce.accuracy.JudgedRun.setup;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import selfforce.orbit.CircularOrbit;
import selfforce.problem.Problem;
import selfforce.setup.Setup;
import selfforce.spacetime.Kerr;
import selfforce.study.ConvergenceRuns;

/** What is known of a run's error before it starts. Nothing here evolves a field. */
class GridSearchTest {
  private static final String SPECTRAL = "run.engine=spectral ";
  private static final Pattern ASSIGNMENT =
      Pattern.compile("(\\w+\\.\\w+) = (\\d+(\\.\\d+)?|default)");
  private static final String DEFAULT_GRID = "the default grid.angular_points, grid.radial_points";
  private static final String DEFAULT_GRID_AS_KEYS =
      "grid.angular_points = default, grid.radial_points = default";

  /** The assignments that some warnings offer, as keys. */
  static String offered(List<String> warnings) {
    return warnings.stream()
        .map(warning -> warning.substring(warning.indexOf(". Run ")))
        .map(advice -> advice.replace(DEFAULT_GRID, DEFAULT_GRID_AS_KEYS))
        .flatMap(advice -> ASSIGNMENT.matcher(advice).results())
        .map(found -> found.group(1) + "=" + found.group(2))
        .collect(Collectors.joining(" ", " ", ""));
  }

  @ParameterizedTest
  @CsvSource({
    "orbit.radius=10, 23, 48",
    "grid.slices=kerr-schild orbit.radius=8, 23, 56",
    "orbit.radius=20, 31, 72",
    "run.accuracy=1e-4, 37, 80",
    "grid.slices=kerr-schild run.accuracy=1e-4, 43, 104",
    "black_hole.spin=0.9 orbit.radius=6 run.accuracy=1e-3, 31, 64",
    "orbit.semi_latus_rectum=9.9 orbit.eccentricity=0.1 run.accuracy=3e-3, 27, 56",
    "run.engine=spectral run.accuracy=1e-8, 54, 148"
  })
  void aGridThatSufficesIsKept(String keys, long angular, long radial) {
    Setup setup = setup(keys);
    assertEquals(new GridPoints(angular, radial, List.of()), GridPoints.of(setup.design(), 1));
    assertEquals(List.of(), setup.assessment().inAdvance());
  }

  @ParameterizedTest
  @CsvSource({
    "run.engine=spectral window.shape=gaussian, 21, 51",
    "run.engine=spectral source.field=paper, 21, 68",
    "run.engine=spectral window.end=20, 21, 51",
    "run.engine=spectral orbit.radius=3 orbit.frequency_ratio=0, 21, 68",
    "run.engine=spectral orbit.semi_latus_rectum=8 orbit.eccentricity=0.2 window.end=17, 21, 85",
    "orbit.radius=6 window.shape=gaussian, 23, 56",
    "orbit.radius=6 source.field=paper, 23, 56",
    "orbit.radius=6 window.end=9, 23, 56",
    "grid.slices=kerr-schild orbit.radius=6 orbit.frequency_ratio=0.5, 23, 56"
  })
  void aDefaultGridFollowsItsSourceAndAGivenOneIsWarnedOf(String keys, long angular, long radial) {
    Setup refined = setup(keys);
    assertEquals(List.of(), refined.assessment().inAdvance());
    assertEquals(refined.toml(), Setup.recorded(refined.resolved()).toml());

    String coarse = keys + " grid.angular_points=" + angular + " grid.radial_points=" + radial;
    Setup given = setup(coarse);
    assertEquals(new GridPoints(angular, radial, List.of()), GridPoints.of(given.design(), 1));
    List<String> warnings = given.assessment().inAdvance();
    assertTrue(warnings.getFirst().startsWith("The grid is too coarse"), warnings::toString);
    assertEquals(warnings, Setup.recorded(given.resolved()).assessment().inAdvance());
    assertEquals(List.of(), setup(coarse + offered(warnings)).assessment().inAdvance());
  }

  @Test
  void aGridThatGivesNoDigitIsSentBackToTheDefault() {
    String keys = SPECTRAL + "orbit.radius=5 grid.angular_points=7 grid.radial_points=29";
    List<String> warnings = setup(keys).assessment().inAdvance();
    assertTrue(warnings.getFirst().contains(DEFAULT_GRID), warnings::toString);
    assertEquals(List.of(), setup(keys + offered(warnings)).assessment().inAdvance());
  }

  @Test
  void aConvergenceStudyRefinesTheShellsThatTheSourceChose() {
    Setup setup = setup(SPECTRAL + "window.end=20");
    assertEquals(setup.toml(), setup.with(ConvergenceRuns.gridKeys(setup, 1)).toml());
  }

  @Test
  void aDefaultGridStopsGrowingAndSaysSo() {
    Setup setup = setup("orbit.radius=6 grid.operator=2-1 run.accuracy=1e-3");
    assertTrue(
        setup.design().points() < 32 * setup("orbit.radius=6 run.accuracy=1e-3").design().points());
    assertTrue(
        setup
            .assessment()
            .inAdvance()
            .getFirst()
            .contains("use the default source, window and grid.operator"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "orbit.radius=6 source.table_nodes=24",
        "orbit.radius=6 run.accuracy=1e-4 source.knot_spacing=1",
        SPECTRAL + "grid.outer_end=boundary grid.outer_radius=80",
        SPECTRAL + "time.end=30",
        SPECTRAL + "orbit.coupling=0.1 orbit.force_start=20"
      })
  void whatAWarningOffersRemovesIt(String keys) {
    List<String> warnings = setup(keys).assessment().inAdvance();
    assertEquals(1, warnings.size(), warnings::toString);
    assertEquals(List.of(), setup(keys + offered(warnings)).assessment().inAdvance());
  }

  @Test
  void aHugeGridIsMeasuredOnFewerPoints() {
    Setup huge = setup("grid.angular_points=501 grid.radial_points=100000");
    assertEquals(List.of(), huge.assessment().inAdvance());
  }

  /** At rest the static response is exact, and the force is zero (Wiseman 2000). */
  @Property(tries = 5, seed = "1")
  void theDegreesOfAChargeAtRestAddUpToNoForce(@ForAll @DoubleRange(min = 5, max = 30) double r) {
    Setup setup = setup(SPECTRAL + "run.accuracy=1e-4 orbit.frequency_ratio=0 orbit.radius=" + r);
    var parts = new ForceByDegree(setup.problem(), setup.design().resolvingPower(1), 0, 40);
    assertEquals(0, parts.weighted(_ -> 1) / Arrays.stream(parts.sizes()).sum(), 1e-5);
  }

  @Property(tries = 4, seed = "1")
  void theExpectedForceIsWithinAFactorOfTwo(
      @ForAll @DoubleRange(min = 6, max = 40) double r,
      @ForAll @DoubleRange(min = 0.2, max = 1) double ratio) {
    var orbit = new CircularOrbit(new Kerr(0), r, ratio / (r * Math.sqrt(r)));
    double[] known = KnownForce.of(orbit).scale();
    var truth = new ForceSize(known[0], known[1], known[2]);
    ForceSize expected = ExpectedForce.of(orbit.hole(), orbit);
    assertTrue(expected.over(truth) < 2 && truth.over(expected) < 2, expected + " " + truth);
  }

  /** The peak is from a spectral run. A guess above it gives a default grid that is too coarse. */
  @Test
  void theExpectedForceAllowsForWhatSpinCancels() {
    Problem problem =
        Setup.load(
                Path.of("configs/eccentric.toml"),
                List.of(
                    "black_hole.spin=0.7",
                    "orbit.semi_latus_rectum=6",
                    "orbit.eccentricity=0.2",
                    "orbit.inclination=35"))
            .problem();
    double ratio = ExpectedForce.of(problem.hole(), problem.orbit()).r() / 1.25e-4;
    assertTrue(ratio > 0.5 && ratio < 1, "" + ratio);
  }
}
