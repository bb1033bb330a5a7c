package selfforce.setup;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static selfforce.job.Runs.assertRefused;
import static selfforce.job.Runs.setup;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import selfforce.core.Failure;
import selfforce.core.Key;
import selfforce.core.Settings;
import selfforce.engine.EngineDesign.RankLoad;
import selfforce.engine.EngineKeys;
import selfforce.job.Runs;
import selfforce.numerics.Direction;
import selfforce.orbit.Orbit;
import selfforce.source.SourceSlice;
import selfforce.source.Sources;

class SetupTest {
  private static final String CIRCLE = "[orbit]\nradius = 12\nfrequency_ratio = 1\n";
  private static final String ELLIPSE = "[orbit]\nsemi_latus_rectum = 12\neccentricity = 0.2\n";

  static List<Path> shippedExamples() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("configs"))) {
      return files.filter(file -> file.toString().endsWith(".toml")).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("shippedExamples")
  void theResolvedKeysResolveToThemselves(Path example) {
    Setup given = Setup.load(example, List.of());
    Setup again = setup(given.toml());
    assertEquals(given.resolved().keys().size(), again.resolved().keys().size());
    for (Key<?> key : given.resolved().keys()) {
      assertEquals(given.resolved().value(key), again.resolved().value(key), key.name());
    }
  }

  @Test
  void overridingOneFormOfOrbitDisplacesTheOther() {
    assertRadii(
        10 / 1.25,
        10 / 0.75,
        setup(CIRCLE, "orbit.eccentricity=0.25", "orbit.semi_latus_rectum=10"));
    assertRadii(12 / 1.25, 12 / 0.75, setup(CIRCLE, "orbit.eccentricity=0.25"));
    assertRadii(10 / 1.2, 10 / 0.8, setup(ELLIPSE, "orbit.semi_latus_rectum=10"));
    assertRadii(8, 8, setup(ELLIPSE, "orbit.radius=8"));
    assertRefused(() -> setup(CIRCLE, "orbit.radius=8", "orbit.semi_latus_rectum=9"), "not both");
  }

  private static void assertRadii(double least, double greatest, Setup setup) {
    Orbit orbit = setup.problem().orbit();
    assertEquals(least, orbit.minRadius(), 1e-12);
    assertEquals(greatest, orbit.maxRadius(), 1e-12);
  }

  @Test
  void aKeyThatNothingReadsIsRefused() {
    assertRefused(
        () -> setup("[run]\nengine = 'spectral'\n[grid]\noperator = '8-4'\n"),
        "a.toml:4",
        "grid.operator",
        "does not apply");
    assertRefused(() -> setup("", "grid.outer_radius=300"), "--set", "does not apply");
  }

  @ParameterizedTest
  @CsvSource({
    "0, 1, orbit.radius, 2.9",
    "0, 0, orbit.radius, 1.9",
    "0.9, 1, orbit.radius, 1.5",
    "0, 1, orbit.frequency_ratio, 5"
  })
  void theCircleThatARefusalOffersHasAFiniteSource(
      double spin, double ratio, String key, double value) {
    String toml = "black_hole.spin = " + spin + "\norbit.frequency_ratio = " + ratio;
    String message = assertThrows(Failure.class, () -> setup(toml, key + "=" + value)).getMessage();
    Setup offered = setup(toml, key + "=" + message.substring(message.lastIndexOf(' ') + 1));
    assertFiniteOnTheEquator(offered);
  }

  /** The squared distance dips in a narrow patch near such a charge. */
  @ParameterizedTest
  @CsvSource({"3.5, 1, 7", "4, 1, 11", "3, 0, 9", "10, 2.6, 7"})
  void aFastOrCloseCircleHasAFiniteSource(double radius, double ratio, int order) {
    assertFiniteOnTheEquator(
        setup(
            "",
            "orbit.radius=" + radius,
            "orbit.frequency_ratio=" + ratio,
            "source.order=" + order));
  }

  private static void assertFiniteOnTheEquator(Setup setup) {
    SourceSlice.Rays rays = setup.problem().forcing().orElseThrow().source().at(0).rays();
    double inner = setup.problem().hole().horizon();
    double[] radii = new double[200];
    Arrays.setAll(radii, i -> inner + setup.problem().orbit().maxRadius() * i / 99.7);
    double[] source = new double[radii.length];
    for (double phi = -0.6; phi < 0.6; phi += 0.007) {
      rays.source(Direction.ofAngles(Math.PI / 2, phi), radii, 0, radii.length, source, 0);
      assertTrue(Arrays.stream(source).allMatch(Double::isFinite), "at phi = " + phi);
    }
  }

  @Test
  void onlyASourceTooSharpForTheDefaultGridIsWarnedOf() {
    assertEquals("", notice("orbit.frequency_ratio=1.5"));
    assertEquals("", notice("source.order=9"));
    assertEquals("", notice("black_hole.spin=0.9", "orbit.radius=2.5"));
    // A circular geodesic without spin has the speed (r − 2)^(−1/2).
    assertEquals("the charge moves at 71% of light's speed", notice("orbit.radius=4"));
    assertEquals("source.taper is only 0.3", notice("source.taper=0.3"));
    assertEquals("source.order is only 5", notice("source.order=5"));
  }

  private String notice(String... keys) {
    Settings settings = setup("", keys).resolved().settings();
    Orbit orbit = Discretization.from(settings).problem().orbit();
    return Sources.tooSharp(settings, orbit).orElse("");
  }

  @Test
  void theDefaultGridFollowsANarrowSourceUpToALimit() {
    long usual = angularPoints("orbit.radius=6");
    long close = angularPoints("orbit.radius=3");
    assertEquals(usual, angularPoints("orbit.radius=8"));
    assertTrue(close > 1.2 * usual);
    assertTrue(angularPoints("orbit.radius=6", "source.taper=0.3") > close);
    assertTrue(angularPoints("orbit.radius=6", "source.taper=0.05") < 2.1 * Math.cbrt(32) * usual);
    assertEquals(usual, angularPoints("orbit.radius=6", "orbit.coupling=0.1"));
  }

  private long angularPoints(String... keys) {
    Setup setup = setup("black_hole.spin = 0.9\ngrid.slices = 'kerr-schild'", keys);
    return setup.resolved().value(EngineKeys.ANGULAR_POINTS).orElseThrow();
  }

  @Test
  void shellsWithShortWavesTakeNoPointsFromTheOrbit() {
    Setup wide = setup(ELLIPSE, "run.engine=spectral", "orbit.eccentricity=0.8");
    Setup narrow = setup(ELLIPSE, "run.engine=spectral");
    assertTrue(pointsInside(wide, 6.7, 15) >= pointsInside(narrow, 10, 15));
  }

  private static long pointsInside(Setup setup, double from, double to) {
    return Arrays.stream(setup.design().radii()).filter(r -> r > from && r < to).count();
  }

  @Test
  void defaultsFollowAnOverride() {
    Setup base = setup(CIRCLE);
    Setup finer = base.with(List.of("run.accuracy=1e-5"));
    assertTrue(finer.design().points() > 2 * base.design().points());
    assertTrue(finer.endTime() > base.endTime());
    assertTrue(base.with(List.of("orbit.radius=20")).endTime() > base.endTime());
  }

  @Test
  void theDefaultEndFollowsALongRampAndKeepsItsBounds() {
    assertTrue(setup("", "initial.ramp_time=400").endTime() > 600);
    assertEquals(1e7, setup(setup("", "orbit.coupling=1e-5").toml()).endTime());
  }

  /** The first has a shell that ends inside r = 2, and the second starts as far out as it may. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "black_hole.spin=0.99 orbit.radius=2 grid.radial_points=160",
        "orbit.speed=0.5 orbit.impact_parameter=1000 orbit.start_radius=1e6 grid.radial_points=256"
      })
  void aRunReadsItsOwnRecordAtTheEndsOfTheRanges(String orbit) {
    String keys = "run.engine='spectral'\ngrid.angular_points=8\nsource.order=4\n";
    String record = setup(keys + orbit.replace(' ', '\n')).toml();
    assertEquals(record.lines().sorted().toList(), setup(record).toml().lines().sorted().toList());
  }

  @Test
  void aDefaultThatTheRecordCouldNotHoldIsRefused() {
    var settings = new Settings();
    settings.get(RunKeys.END, 2 * RunKeys.END.max());
    Runs.assertRefused(() -> RunKeys.allRead(settings), "time.end", "out of this key's range");
  }

  @Test
  void theLastStepIsTheFirstToReachTheEnd() {
    assertEquals(7, setup("", "time.step=0.01", "time.end=0.07").steps());
    assertEquals(8, setup("", "time.step=0.01", "time.end=0.0701").steps());
  }

  @Test
  void aPlanCountsBeyondTheRangeOfAnInt() {
    Setup huge =
        setup("", "grid.angular_points=301", "grid.radial_points=4000", "grid.mirror=false");
    Plan plan = Plan.of(huge, 4096, 1);
    long points = 6L * 301 * 301 * 4000;
    assertTrue(points > 1L << 31);
    assertEquals(points, plan.points());
    assertEquals(points, plan.total(RankLoad::points));
    assertEquals(5 * Double.BYTES * points, plan.checkpointBytes());
    assertTrue(plan.imbalance() >= 1 && plan.imbalance() < 1.1, "imbalance " + plan.imbalance());
    assertTrue(plan.bytesPerRank() > 2 * plan.checkpointBytes() / 4096);
  }

  @Test
  void tooManyRanksAreRefusedWithTheMaximum() {
    Setup setup = setup("");
    int most = setup.design().maxRanks();
    assertEquals(most, Plan.of(setup, most, 1).loads().size());
    assertRefused(() -> Plan.of(setup, most + 1, 1), "the maximum is " + most);
  }
}
