package selfforce.spectral;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import selfforce.comm.Communicator;
import selfforce.core.Key;
import selfforce.core.Offer;
import selfforce.core.Settings;
import selfforce.defaults.Scales;
import selfforce.defaults.ShellRules;
import selfforce.defaults.SpectralRules;
import selfforce.engine.Engine;
import selfforce.engine.EngineDesign;
import selfforce.engine.EngineKeys;
import selfforce.engine.Panel;
import selfforce.engine.ResolvingPower;
import selfforce.engine.RungeKutta;
import selfforce.numerics.GaussSphere;
import selfforce.problem.Problem;
import selfforce.problem.Slices;
import selfforce.source.EffectiveSource;

/** The spectral engine's resolved options, and what follows from them. */
public final class SpectralDesign implements EngineDesign {
  public static final List<Key<?>> KEYS = SpectralKeys.KEYS;

  private static final int MAX_LATITUDES = 512;
  private static final double STABILITY_MARGIN = 0.9;
  private static final double FILTER_PER_DAMPING = 5;

  final Problem problem;
  final Modes modes;
  final RadialGrid grid;
  final int transformLatitudes;
  private final double damping;
  final double filterRate;
  final SpectralKnots knots;
  private final double timeStep;

  private SpectralDesign(Settings settings, Problem problem) {
    this.problem = problem;
    Scales orbit = problem.scales();
    int latitudes =
        settings.getInt(
            EngineKeys.ANGULAR_POINTS,
            problem.slices().isPresent()
                ? SpectralRules.tiltedLatitudes(orbit, problem.accuracy())
                : SpectralRules.latitudes(orbit, problem.accuracy()));
    if (latitudes > MAX_LATITUDES) {
      throw settings.refusal(
          "too many for the spectral engine",
          Offer.atMost(EngineKeys.ANGULAR_POINTS, MAX_LATITUDES));
    }
    modes = new Modes(latitudes - 1, problem.mirrorSymmetric(), problem.hole().spin() != 0);
    grid = RadialGrid.from(settings, problem);
    int order = problem.source().map(EffectiveSource::order).orElse(0);
    double oversampling =
        settings.get(SpectralKeys.OVERSAMPLING, SpectralRules.oversampling(orbit, order));
    // An even count keeps every node off the equator, where the source is hardest to evaluate.
    transformLatitudes = 2 * (int) Math.ceil(latitudes * oversampling / 2);
    damping = settings.get(SpectralKeys.DAMPING);
    filterRate = settings.get(SpectralKeys.FILTER, FILTER_PER_DAMPING * damping);
    if (filterRate > FILTER_PER_DAMPING * damping) {
      throw settings.refusal(
          SpectralKeys.FILTER,
          "a filter over 5 times as strong as spectral.damping makes constraint violations grow");
    }
    knots = SpectralKnots.from(settings, problem, modes.maxDegree());
    timeStep = settings.get(EngineKeys.TIME_STEP, stableTimeStep());
  }

  public static SpectralDesign from(Settings settings, Problem problem) {
    if (problem.hole().spin() != 0 && problem.slices().isEmpty()) {
      throw settings.refusal(
          Slices.KIND, "the spectral engine takes a spinning hole only on hyperboloidal slices");
    }
    return new SpectralDesign(settings, problem);
  }

  private double stableTimeStep() {
    double fastest = 0;
    for (Shell shell : grid.shells()) {
      fastest = Math.max(fastest, shell.fastestRate(shell.maxDegree(problem, modes.maxDegree())));
    }
    double stable = STABILITY_MARGIN * RungeKutta.FIVE_STAGE.imaginaryLimit() / (fastest + damping);
    if (problem.slices().isEmpty()) {
      return stable;
    }
    double radial = grid.shells().stream().mapToDouble(Shell::radialRate).max().orElseThrow();
    return Math.min(stable, ShellRules.courantNumber(grid.shells().size()) / radial);
  }

  @Override
  public String name() {
    return "spectral";
  }

  @Override
  public String describe() {
    return String.format(
        Locale.ROOT,
        "%d harmonics up to l = %d, %d radial points in %d shells%s",
        modes.count(),
        modes.maxDegree(),
        grid.rows(),
        grid.shells().size(),
        problem.slices().isPresent() ? ", on hyperboloidal slices" : "");
  }

  @Override
  public long points() {
    return (long) modes.count() * grid.rows();
  }

  @Override
  public long stateSize() {
    return Tile.FIELD_NAMES.size() * points();
  }

  @Override
  public RungeKutta integrator() {
    return RungeKutta.FIVE_STAGE;
  }

  @Override
  public double timeStep() {
    return timeStep;
  }

  @Override
  public int maxRanks() {
    return modes.count();
  }

  @Override
  public List<RankLoad> loads(int ranks, int threads) {
    ModeLoads loads = new ModeLoads(this, ranks, threads);
    return IntStream.range(0, ranks).mapToObj(loads::of).toList();
  }

  @Override
  public double[] radii() {
    return Arrays.stream(grid.rowRadii()).distinct().toArray();
  }

  @Override
  public List<Panel> panels() {
    GaussSphere rings = new GaussSphere(modes.maxDegree() + 1);
    return List.of(Panel.of(rings.latitudes(), rings.longitudes(), rings::direction));
  }

  @Override
  public double timeOffset(double radius) {
    return grid.shells().get(grid.shellAt(radius)).slices().timeOffset(radius);
  }

  @Override
  public OptionalDouble boundaryContactTime() {
    Shell last = grid.shells().getLast();
    return Double.isInfinite(last.slices().outer())
        ? OptionalDouble.empty()
        : OptionalDouble.of(problem.echoTime(last.slices().outer()));
  }

  @Override
  public Map<String, Long> resolution(double factor) {
    return Map.of(
        EngineKeys.ANGULAR_POINTS.name(), Math.round(factor * (modes.maxDegree() + 1)),
        EngineKeys.RADIAL_POINTS.name(), Math.round(factor * grid.rows()));
  }

  @Override
  public ResolvingPower resolvingPower(double thinning) {
    return new ShellResolvingPower(this, thinning);
  }

  @Override
  public void refuseIfUnstable(Settings settings, double endTime) {
    StabilityCheck.require(this, settings, endTime);
  }

  @Override
  public Engine build(Communicator ranks, int threads) {
    return new SpectralEngine(this, ranks, threads);
  }

  boolean sourceMoves() {
    return problem.forcing().isPresent() && problem.orbit().rigidRotation().isEmpty();
  }

  /** The radii at which the source is taken, for the rows up to the last that has one. */
  double[] sourceRadii() {
    return Arrays.stream(grid.rowRadii())
        .map(problem::finite)
        .takeWhile(r -> r < problem.sourceEnd(0))
        .toArray();
  }

  List<ShellOperator> operators() {
    double filterStrength = filterRate * timeStep;
    return grid.shells().stream()
        .map(s -> new ShellOperator(s, problem, modes.maxDegree(), damping, filterStrength))
        .toList();
  }
}
