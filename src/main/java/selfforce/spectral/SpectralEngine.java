package selfforce.spectral;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import selfforce.comm.Communicator;
import selfforce.engine.Engine;
import selfforce.engine.FieldState;
import selfforce.engine.Panel;
import selfforce.engine.Probe;
import selfforce.engine.SphereNode;
import selfforce.engine.Stage;
import selfforce.numerics.Direction;
import selfforce.parallel.IndexRange;
import selfforce.parallel.PhaseTimer;
import selfforce.parallel.Workers;
import selfforce.problem.FieldPoint;
import selfforce.problem.Forcing;
import selfforce.problem.InitialField;

/**
 * One rank's modes. Modes that couple lie in one tile, so ranks and threads share out whole tiles,
 * and a stage needs no message but for a moving source.
 *
 * <p>Stages wait until the field is read or their step ends. Each tile then takes them all while it
 * is in the cache.
 */
final class SpectralEngine implements Engine {
  private final SpectralDesign design;
  private final Communicator ranks;
  private final Workers workers;
  private final SlabKernels kernels;
  private final ModeState state;
  private final List<TileOperator> operators;
  private final ModeInterpolator interpolator;
  private final Panel sphere;

  private final @Nullable ModeSource source;
  private final List<TileTask> pending = new ArrayList<>();
  private final PhaseTimer fieldTime = new PhaseTimer();
  private final PhaseTimer sourceTime = new PhaseTimer();
  private final PhaseTimer waitingTime = new PhaseTimer();

  SpectralEngine(SpectralDesign design, Communicator ranks, int threads) {
    this.design = design;
    this.ranks = ranks;
    workers = new Workers(threads);
    kernels = SlabKernels.of(design.problem.arithmetic());
    var lanes = new ModeLanes(design.modes, design.modes.share(ranks.rank(), ranks.size()));
    state = new ModeState(lanes, design.grid, Tile.covering(lanes, design.grid.rows()));
    List<ShellOperator> shells = design.operators();
    operators =
        Stream.generate(() -> new TileOperator(shells, kernels, lanes.width))
            .limit(threads)
            .toList();
    interpolator = new ModeInterpolator(state, shells, ranks, this::catchUp);

    sphere = design.panels().getFirst();
    source = design.problem.forcing().map(this::modeSource).orElse(null);
    waitingTime.reset();
  }

  private ModeSource modeSource(Forcing forcing) {
    SourceTransform transform =
        new SourceTransform(design, forcing.source(), state.lanes(), ranks, workers, waitingTime);
    return new ModeSource(forcing, history(transform), design, state.lanes());
  }

  private SourceHistory history(SourceTransform transform) {
    OptionalDouble rotation = design.problem.orbit().rigidRotation();
    if (rotation.isPresent()) {
      return new RotatingSource(transform, rotation.getAsDouble(), state.lanes(), kernels);
    }
    MovingSource.Tables origin =
        design
            .knots
            .repeating()
            .<MovingSource.Tables>map(
                it -> new RepeatingSource(design, it, transform, state.lanes(), ranks.size()))
            .orElse(transform);
    return new MovingSource(transform, origin, design.knots.all(), kernels);
  }

  /** In each round every team transforms χ and ∂χ/∂t at one radius. */
  @Override
  public void initialize(InitialField field) {
    double[] radii = design.grid.rowRadii();
    int perRound = Math.min(radii.length, ranks.size());
    var analysis = new SharedAnalysis(design, perRound, 2, ranks, workers);
    var untimed = new PhaseTimer();
    for (int round = 0; round < Math.ceilDiv(radii.length, perRound); round++) {
      // The last round goes back over some radii, so that it is full.
      int first = Math.min(round * perRound, radii.length - perRound);
      List<FieldPoint> points =
          field.sample(radii[first + analysis.team.radii().from()], analysis.directions());
      analysis.transform(
          (_, node, values) -> {
            values[0] = points.get(node).chi();
            values[1] = points.get(node).dTime();
          },
          untimed);
      analysis.distribute(
          IntUnaryOperator.identity(),
          (mode, function, value) -> {
            Tile tile = state.tiles().get(state.lanes().tile(mode));
            double[] slab = function % 2 == 0 ? tile.chi : tile.chiRate;
            slab[(first + function / 2) * tile.width + state.lanes().lane(mode)] = value;
          },
          untimed);
    }
    forEachTile((operator, tile, index) -> operator.split(tile));
  }

  @Override
  public void stage(Stage stage) {
    if (stage.a() == 0) {
      // A new step may replace the tables that the last one's stages read.
      catchUp();
    }
    sourceTime.time(
        () -> {
          StageSource forcing = source == null ? null : source.at(stage);
          pending.add((operator, tile, index) -> operator.stage(tile, index, stage, forcing));
        });
  }

  @Override
  public void finishStep(long step) {
    if (design.filterRate > 0) {
      pending.add((operator, tile, index) -> operator.filter(tile));
    }
    pending.add((operator, tile, index) -> operator.clearDropped(tile));
    catchUp();
  }

  private void catchUp() {
    if (!pending.isEmpty()) {
      fieldTime.time(
          () ->
              forEachTile(
                  (operator, tile, index) ->
                      pending.forEach(task -> task.run(operator, tile, index))));
      pending.clear();
    }
  }

  @Override
  public List<FieldPoint> sample(double radius, List<Direction> directions) {
    return interpolator.sample(radius, directions);
  }

  @Override
  public List<FieldPoint> sampleOnRoot(double radius, List<Direction> directions) {
    return interpolator.onRoot(radius, directions);
  }

  /** Every mode covers the whole sphere, so the ranks share the directions evenly. */
  @Override
  public List<SphereNode> sampleWhereHeld(double radius, List<Direction> directions) {
    IndexRange mine = IndexRange.of(directions.size(), ranks.rank(), ranks.size());
    List<Direction> own = List.copyOf(directions.subList(mine.from(), mine.to()));
    List<FieldPoint> points = sample(radius, own);
    return IntStream.range(0, own.size())
        .mapToObj(n -> new SphereNode(mine.from() + n, own.get(n), points.get(n)))
        .toList();
  }

  @Override
  public List<FieldPoint> sampleOwn(double radius, List<Direction> directions) {
    return interpolator.own(radius, directions);
  }

  @Override
  public Probe probe() {
    return interpolator.probe();
  }

  @Override
  public List<SphereNode> sphere(double radius) {
    return sampleWhereHeld(radius, sphere.directions());
  }

  /** The root of the sum of (b − a − ∂χ/∂s)² over that of (b − a)², at all points and modes. */
  @Override
  public double constraintViolation() {
    ModeLanes lanes = state.lanes();
    double[][] byLane = new double[lanes.tiles][2 * lanes.width];
    forEachTile(
        (operator, tile, index) -> {
          double[] slope = operator.slope(tile);
          for (int at = 0; at < design.grid.rows() * tile.width; at++) {
            double gradient = tile.ingoing[at] - tile.outgoing[at];
            double violation = gradient - slope[at];
            byLane[index][2 * (at % tile.width)] += violation * violation;
            byLane[index][2 * (at % tile.width) + 1] += gradient * gradient;
          }
        });
    double[] squares = new double[2 * lanes.share.size()];
    Arrays.setAll(squares, i -> byLane[lanes.tile(i / 2)][2 * lanes.lane(i / 2) + i % 2]);
    double[] all = ModeInterpolator.gather(squares, ranks);
    double violation = 0;
    double gradient = 0;
    for (int i = 0; i < all.length; i += 2) {
      violation += all[i];
      gradient += all[i + 1];
    }
    return ranks.max(gradient == 0 ? 0 : Math.sqrt(violation / gradient));
  }

  @Override
  public FieldState state() {
    catchUp();
    return state;
  }

  @Override
  public Timings timings() {
    double idle = waitingTime.seconds();
    return new Timings(fieldTime.seconds(), sourceTime.seconds() - idle, idle);
  }

  @Override
  public void close() {
    workers.close();
  }

  private interface TileTask {
    void run(TileOperator operator, Tile tile, int index);
  }

  /** A thread keeps the same tiles, so they stay in its cache. */
  private void forEachTile(TileTask task) {
    workers.onEach(
        worker -> {
          IndexRange mine = IndexRange.of(state.tiles().size(), worker, workers.count());
          for (int index = mine.from(); index < mine.to(); index++) {
            task.run(operators.get(worker), state.tiles().get(index), index);
          }
        });
  }
}
