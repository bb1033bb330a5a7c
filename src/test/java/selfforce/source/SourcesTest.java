package selfforce.source;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import selfforce.core.Failure;
import selfforce.core.Key;
import selfforce.core.Settings;
import selfforce.numerics.Arithmetic;
import selfforce.numerics.Direction;
import selfforce.orbit.CircularOrbit;
import selfforce.orbit.Geodesic;
import selfforce.orbit.Orbit;
import selfforce.orbit.Orbits;
import selfforce.spacetime.Kerr;

class SourcesTest {
  private static final Kerr HOLE = new Kerr(0);
  private static final Orbit CIRCLE = CircularOrbit.geodesic(HOLE, 10);
  private static final Orbit ECCENTRIC = new Geodesic(HOLE, 9, 0.3, 0);

  @Test
  void thePapersWindowsAreTheDefaultsAtRadiusTen() {
    Settings transition = paper();
    assertEquals(2.1, source(transition, CIRCLE).innerRadius(), 1e-14);
    assertEquals(7.9, (double) transition.resolved().get(Windows.INNER_WIDTH), 1e-14);
    assertEquals(20.0, transition.resolved().get(Windows.OUTER_WIDTH));
    Settings gaussian = paper().with(Windows.SHAPE, "gaussian");
    source(gaussian, CIRCLE);
    assertEquals(5.5, gaussian.resolved().get(Windows.WIDTH));
  }

  @Test
  void anEdgeIsHalfWayAndAsSteepAsThePaperSays() {
    Curve curve = new Curve(1);
    new Window.Edge(2, 10, 0.6, 3.6).evaluate(2 + 16 / Math.PI * Math.atan(0.6), 1, curve, 0);
    assertEquals(0.5, curve.value[0], 1e-14);
    assertEquals(3.6 * (1 + 0.36) / 16, curve.slope[0], 1e-14);
  }

  @Test
  void aRefusalNamesAValueThatIsThenAccepted() {
    assertSuggests(new Settings(), Windows.START, 11, ECCENTRIC);
    assertSuggests(new Settings().with(Windows.START, 20.0), Windows.END, 15, CIRCLE);
    assertSuggests(new Settings().with(Sources.ORDER, 7L), Sources.TAPER, 2, CIRCLE);
    assertSuggests(paper(), Windows.INNER_WIDTH, 8.5, CIRCLE);
    assertSuggests(paper(), Windows.INNER_MARGIN, 9, CIRCLE);
    assertSuggests(paper().with(Windows.SHAPE, "gaussian"), Windows.WIDTH, 7, CIRCLE);
  }

  @Test
  void fieldsAndWindowsAreRefusedWhereTheyDoNotApply() {
    Orbit inspiral = Orbits.from(new Settings().with(Orbits.COUPLING, 0.01), HOLE);
    for (Orbit orbit : List.of(ECCENTRIC, inspiral, new CircularOrbit(HOLE, 10, 0.02))) {
      assertRefused("source.field = paper", paper(), orbit);
    }
    assertRefused("diverges at the horizon", paper().with(Windows.SHAPE, "wide"), CIRCLE);
    assertRefused("one radius only", new Settings().with(Windows.SHAPE, "gaussian"), ECCENTRIC);
    assertRefused("inspiral", new Settings().with(Windows.SHAPE, "transition"), inspiral);
    assertRefused(
        "even", paper().with(Windows.SHAPE, "gaussian").with(Windows.EXPONENT, 7L), CIRCLE);
  }

  @ParameterizedTest
  @CsvSource({
    "0, 3.2, 0, 7",
    "0, 200, 0, 11",
    "0.99, 1.6, 0, 7",
    "0, 7.9, 0.7, 7",
    "0.9, 3, 0.3, 9"
  })
  void theDefaultsGiveAFiniteSourceAndAreAcceptedAsKeys(
      double spin, double p, double e, long order) {
    Kerr hole = new Kerr(spin);
    Orbit orbit = e == 0 ? CircularOrbit.geodesic(hole, p) : new Geodesic(hole, p, e, 0);
    Settings settings = new Settings().with(Sources.ORDER, order);
    EffectiveSource source = Sources.from(settings, hole, orbit, 1e-2, Arithmetic.best());
    Settings again = new Settings();
    settings.resolved().forEach((key, value) -> again.put(key, value, "config.toml"));
    SourceSlice slice = Sources.from(again, hole, orbit, 1e-2, Arithmetic.best()).at(2.5);
    Direction aside = Direction.ofAngles(1, 1);
    assertEquals(source.at(2.5).source(p, aside), slice.source(p, aside));
    for (int i = 0; i < 1500; i++) {
      double r = hole.horizon() * Math.pow(source.outerRadius() / hole.horizon(), i % 37 / 37.0);
      Direction n = Direction.ofAngles(Math.acos(1 - (2 * i + 1) / 1500.0), 2.4 * i);
      assertTrue(Double.isFinite(slice.source(r, n)), "r = " + r);
    }
  }

  private static Settings paper() {
    return new Settings().with(Sources.FIELD, "paper");
  }

  private static EffectiveSource source(Settings settings, Orbit orbit) {
    return Sources.from(settings, HOLE, orbit, 1e-2, Arithmetic.best());
  }

  private static String assertRefused(String words, Settings settings, Orbit orbit) {
    String message = "" + assertThrows(Failure.class, () -> source(settings, orbit)).getMessage();
    assertTrue(message.contains(words), message);
    return message;
  }

  private static void assertSuggests(Settings settings, Key<Double> key, double bad, Orbit orbit) {
    String message = assertRefused(key.name() + " = " + bad, settings.with(key, bad), orbit);
    double nearest = Double.parseDouble(message.substring(message.lastIndexOf(' ') + 1));
    assertTrue(source(settings.with(key, nearest), orbit).outerRadius() > orbit.maxRadius());
  }
}
