package selfforce.spectral;

import static selfforce.spectral.SlabKernels.LANES;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import selfforce.core.Failure;
import selfforce.core.Key;
import selfforce.core.Settings;
import selfforce.engine.EngineKeys;
import selfforce.engine.Stage;
import selfforce.problem.Problem;

/**
 * Evolves noise in a few harmonics to see whether a scheme is stable. That depends on several keys
 * together: a deep excision, a wide innermost shell, and too much damping for the filter each let a
 * mode grow.
 */
final class StabilityCheck {
  /** The defaults of these are stable on any number of points. */
  private static final List<Key<?>> KEYS =
      List.of(
          EngineKeys.INNER_RADIUS,
          SpectralKeys.FILTER,
          SpectralKeys.DAMPING,
          SpectralKeys.SHARES,
          SpectralKeys.INTERFACES);

  private static final double DURATION = 2000;

  /** The multiplications that a trial may take, about a second's worth. */
  private static final double MOST_WORK = 2e9;

  /** A trial shorter than this cannot tell an instability from the noise's passage. */
  private static final double LEAST_DURATION = 300;

  /** An amplitude that rises as t² grows by 16 in its square over the second half of a trial. */
  private static final double MOST_GROWTH = 30;

  /** The square of what a slowly growing mode may gain by the run's end. */
  private static final double HARMLESS_GROWTH = 1e6;

  /** On a grid too fine for a trial. The growth inside the horizon is the same on all grids. */
  private static final double DEEPEST_UNTRIED_EXCISION = 1.7;

  private StabilityCheck() {}

  static void require(SpectralDesign design, Settings settings, double endTime) {
    List<Key<?>> given =
        KEYS.stream().filter(key -> !settings.origin(key).equals("default")).toList();
    if (given.isEmpty()
        || areDefaults(given, settings, design.problem)
        || isStable(design, endTime)) {
      return;
    }
    List<List<Key<?>>> remedies = new ArrayList<>();
    given.forEach(key -> remedies.add(List.of(key)));
    remedies.add(given);
    for (List<Key<?>> dropped : remedies.stream().distinct().toList()) {
      Settings others = without(settings, dropped);
      if (worksWith(others, design.problem, endTime)) {
        String defaults =
            dropped.stream()
                .map(key -> key.name() + " = " + shown(others.resolved().get(key)))
                .collect(Collectors.joining(" and "));
        throw settings.refusal(
            dropped.getFirst(),
            "the scheme is unstable with this on this grid; it is stable with the default "
                + defaults);
      }
    }
    // Otherwise the cause is the time step, which a run reports within a few dozen steps.
  }

  /** A run's own config.toml gives every key, and a study pins some, mostly at their defaults. */
  private static boolean areDefaults(List<Key<?>> given, Settings settings, Problem problem) {
    Settings others = without(settings, given);
    try {
      SpectralDesign.from(others, problem);
    } catch (Failure refused) {
      return false;
    }
    return given.stream()
        .allMatch(key -> Objects.equals(settings.resolved().get(key), others.resolved().get(key)));
  }

  private static String shown(@Nullable Object value) {
    return String.valueOf(value instanceof Key.Reals reals ? reals.values() : value);
  }

  private static Settings without(Settings settings, List<Key<?>> dropped) {
    Settings others = new Settings();
    settings
        .resolved()
        .forEach(
            (key, value) -> {
              if (settings.has(key) && !dropped.contains(key)) {
                others.put(key, value, settings.origin(key));
              }
            });
    return others;
  }

  private static boolean worksWith(Settings settings, Problem problem, double endTime) {
    try {
      return isStable(SpectralDesign.from(settings, problem), endTime);
    } catch (Failure refused) {
      return false;
    }
  }

  /**
   * With spin it tries the order 2, whose ringing is the least damped of the low ones, and a higher
   * one, whose waves near the hole a wide shell cannot resolve.
   */
  static boolean isStable(SpectralDesign design, double endTime) {
    int most = design.modes.maxDegree();
    return (design.modes.coupled() ? IntStream.of(Math.min(2, most), most / 3) : IntStream.of(0))
        .distinct()
        .allMatch(order -> isStable(design, noise(design, order), endTime));
  }

  private static boolean isStable(SpectralDesign design, Tile tile, double endTime) {
    double work =
        design.grid.shells().stream().mapToDouble(shell -> 2.0 * shell.size() * shell.size()).sum()
            * tile.width
            * design.integrator().stageCount();
    double duration = Math.min(DURATION, MOST_WORK / work * design.timeStep());
    if (duration < LEAST_DURATION) {
      return design.radii()[0] >= DEEPEST_UNTRIED_EXCISION;
    }
    var operator =
        new TileOperator(
            design.operators(), SlabKernels.of(design.problem.arithmetic()), tile.width);
    List<Stage> stages = design.integrator().stages(0, design.timeStep());
    double[][] squares = {squares(tile), {}, {}};
    for (int half = 1; half <= 2; half++) {
      for (long step = Math.round(duration / 2 / design.timeStep()); step > 0; step--) {
        stages.forEach(stage -> operator.stage(tile, 0, stage, null));
        operator.filter(tile);
        operator.clearDropped(tile);
      }
      squares[half] = squares(tile);
    }
    double harmless =
        StrictMath.pow(HARMLESS_GROWTH, duration / 2 / Math.max(endTime, LEAST_DURATION));
    double most = Math.max(MOST_GROWTH, harmless);
    return IntStream.range(0, squares[0].length)
        .allMatch(
            lane ->
                Double.isFinite(squares[2][lane])
                    && squares[2][lane] <= most * Math.max(squares[0][lane], squares[1][lane]));
  }

  /**
   * Without spin the lanes have degrees from 0 to the greatest, closer together at the low end.
   * With spin they hold one order.
   */
  private static Tile noise(SpectralDesign design, int order) {
    Modes modes = design.modes;
    int rows = design.grid.rows();
    Tile tile = new Tile(LANES, rows);
    for (int lane = 0; lane < LANES; lane++) {
      double l = Math.ceil(modes.maxDegree() * lane * lane / ((LANES - 1.0) * (LANES - 1)));
      tile.eigenvalue[lane] = l * (l + 1);
    }
    if (modes.coupled()) {
      int first = modes.families().get(2 * order).first();
      tile = Tile.covering(new ModeLanes(modes, modes.order(first)), rows).getFirst();
    }
    int length = rows * tile.width;
    Random random = new Random(1);
    for (double[] field : tile.fields) {
      Arrays.setAll(field, at -> at < length ? random.nextDouble(-1, 1) : 0);
    }
    return tile;
  }

  private static double[] squares(Tile tile) {
    double[] sums = new double[tile.width];
    for (double[] field : tile.fields) {
      for (int at = 0; at < field.length; at++) {
        sums[at % tile.width] += field[at] * field[at];
      }
    }
    return sums;
  }
}
