package selfforce.output;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import selfforce.core.Key;
import selfforce.core.Settings;
import selfforce.engine.EngineDesign;
import selfforce.engine.Panel;
import selfforce.files.BackgroundWriter;
import selfforce.numerics.Direction;
import selfforce.problem.Problem;

/**
 * Which pictures of the field a run takes.
 *
 * @param series the mesh of the time series, if there is one
 * @param latest the mesh of the one equatorial frame that a report shows
 */
public record Snapshots(Optional<Mesh> series, long everySteps, Optional<Mesh> latest) {

  /**
   * The points of a frame: each direction of each panel, at each radius.
   *
   * @param onEngineNodes whether the panels are the engine's own
   */
  record Mesh(String name, double[] radii, List<Panel> panels, boolean onEngineNodes) {
    int nodes() {
      return panels.stream().mapToInt(panel -> panel.directions().size()).sum();
    }

    /** As many as fit in a file of this size, and at least two. */
    int radiiPerPiece(long bytes) {
      return (int) Math.max(2, bytes / FramePiece.POINT_BYTES / nodes());
    }

    long fileBytes(int spheres) {
      return (long) Math.min(spheres, radii.length) * nodes() * FramePiece.POINT_BYTES;
    }
  }

  static final long PIECE_BYTES = 8 << 20;

  static final Key<Double> INTERVAL =
      Key.real("snapshot.interval", 0, 1e9)
          .in("M")
          .byDefault(0)
          .meaning("The time between frames, rounded to whole steps. 0 writes no time series.")
          .changeableOnResume();
  static final Key<String> REGION =
      Key.choice("snapshot.region", "equator", "volume")
          .byDefault("equator")
          .meaning("The frames cover the equatorial plane, or the engine's own points in 3D.")
          .changeableOnResume();
  static final Key<Double> OUTER_RADIUS =
      Key.real("snapshot.outer_radius", 3, 1e7)
          .in("M")
          .byDefault("three times the orbit's greatest radius")
          .meaning("How far out snapshots reach, if the grid does.")
          .changeableOnResume();
  static final Key<Long> EQUATOR_POINTS =
      Key.integer("snapshot.equator_points", 4, 400)
          .byDefault(64)
          .meaning("The radii of an equatorial frame. It has twice as many azimuths.")
          .changeableOnResume();
  static final Key<Boolean> LATEST =
      Key.flag("snapshot.latest")
          .byDefault(true)
          .meaning("Whether each checkpoint also renews the equatorial frame that reports show.")
          .changeableOnResume();
  public static final List<Key<?>> KEYS =
      List.of(INTERVAL, REGION, OUTER_RADIUS, EQUATOR_POINTS, LATEST);

  public static Snapshots from(Settings settings, Problem problem, EngineDesign design) {
    double interval = settings.get(INTERVAL);
    boolean latest = settings.get(LATEST);
    boolean volume = settings.get(REGION).equals("volume");
    double[] grid = Arrays.stream(design.radii()).filter(Double::isFinite).distinct().toArray();
    double wanted = settings.get(OUTER_RADIUS, 3 * problem.orbit().maxRadius());
    double outer = Math.min(wanted, grid[grid.length - 1]);
    Mesh equator = equator(grid[0], outer, settings.getInt(EQUATOR_POINTS));
    Optional<Mesh> series = Optional.empty();
    if (interval > 0 && volume) {
      int inside = (int) Arrays.stream(grid).filter(r -> r <= outer).count();
      double[] radii = Arrays.copyOf(grid, Math.max(2, inside));
      series = Optional.of(new Mesh("volume", radii, design.panels(), true));
    } else if (interval > 0) {
      series = Optional.of(equator);
    }
    return new Snapshots(
        series,
        Math.max(1, Math.round(interval / design.timeStep())),
        latest ? Optional.of(equator) : Optional.empty());
  }

  /** The azimuths miss φ = 0, where the charge starts, and the last repeats the first. */
  private static Mesh equator(double inner, double outer, int points) {
    double[] radii =
        IntStream.range(0, points)
            .mapToDouble(k -> Math.min(outer, inner + (outer - inner) * k / (points - 1)))
            .toArray();
    List<Direction> ring = new ArrayList<>();
    for (int n = 0; n < 2 * points; n++) {
      double phi = Math.PI * (n + 0.5) / points;
      ring.add(new Direction(StrictMath.cos(phi), StrictMath.sin(phi), 0));
    }
    ring.add(ring.getFirst());
    return new Mesh("equator", radii, List.of(new Panel(1, ring.size(), ring)), false);
  }

  /**
   * The most heap that snapshots add in a process with so many ranks. A rank that writes holds the
   * piece that it collects, the one that it writes, and those that wait between them.
   */
  public long heapBytes(int ranksInProcess) {
    long bytes = latest.map(mesh -> 3 * mesh.fileBytes(Integer.MAX_VALUE)).orElse(0L);
    if (series.isPresent()) {
      int radii = series.get().radiiPerPiece(PIECE_BYTES);
      long piece = series.get().fileBytes(radii);
      int writers =
          Math.min(ranksInProcess, Math.ceilDiv(series.get().radii().length - 1, radii - 1));
      bytes += writers * (3 * piece + Math.min(8 * piece, BackgroundWriter.BACKLOG_BYTES));
    }
    return bytes;
  }
}
