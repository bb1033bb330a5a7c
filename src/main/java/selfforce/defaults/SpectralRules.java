package selfforce.defaults;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import selfforce.spacetime.HyperboloidalSlicing;
import selfforce.spacetime.Kerr;

/**
 * The spectral engine's default grid and transforms. See {@code tools/fit.py spectral shells}. The
 * inner ratio and the shares are choices, which a run's search refines.
 */
public final class SpectralRules {
  /** The outer over the inner radius of a shell that the charge moves through, at most. */
  private static final double ORBIT_RATIO = 1.5;

  /** The same for a shell between the orbit and the end of the source. */
  private static final double SOURCE_RATIO = 2.2;

  /** The same for a shell inside the orbit. */
  private static final double INNER_RATIO = 2.5;

  /** A wider innermost shell would miss the potential's peak near r = 3, and high l would grow. */
  private static final double INNERMOST_END = 10.5;

  private static final double LIGHT_RING = 3;

  /** What the inner shells leave out falls so with the greatest l, so a study of grids sees it. */
  private static final double FALL_PER_DEGREE = 0.65;

  /** The share of a shell far inside the orbit, which is thin and has little to resolve. */
  private static final double SMALL_SHARE = 0.6;

  /** A shell needs more points if the charge can turn by more radians while light crosses it. */
  private static final double TURN_PER_SHARE = 3;

  /** A shell thinner than this ratio would shorten the time step for nothing. */
  private static final double LEAST_RATIO = 1.2;

  /** How far out, in orbital radii, Kerr-Schild time is kept when there is no source. */
  private static final double PROBE_REACH = 3;

  /** From this order of the singular field on, little of the source lies beyond the harmonics. */
  public static final int SMOOTH_ORDER = 9;

  /** On hyperboloidal slices. More would shorten the time step, and fewer lower the order. */
  public static final int SHELL_POINTS = 16;

  /**
   * On hyperboloidal slices, the points to a unit of ln r for each digit of accuracy. It is a first
   * guess, which a run's search refines.
   */
  private static final double POINTS_PER_DIGIT = 7.5;

  /** On those slices the source is sharpest at this many times the charge's radius. */
  private static final double SOURCE_PEAK = 1.5;

  /** The most by which a row of shells may magnify grid-scale noise on its way out. */
  private static final double MOST_GAIN = 100;

  private SpectralRules() {}

  /**
   * The greatest product of the time step and the radial eigenvalues, for a row of like shells.
   * Near the limit of stability no mode grows, yet each shell magnifies the shortest waves that it
   * hands on (a convective instability). See {@code tools/fit.py gain}.
   */
  public static double courantNumber(int shells) {
    return 2.37 + 0.51 * StrictMath.log(MOST_GAIN) / shells;
  }

  /** On hyperboloidal slices only the periapsis counts, since the force peaks there. */
  public static int tiltedLatitudes(Scales orbit, double accuracy) {
    return latitudes(circle(orbit), accuracy);
  }

  /** The circle whose force is as hard to resolve. Radial motion makes the force much larger. */
  private static double circle(Scales orbit) {
    return orbit.maxRadius() > 2 * orbit.minRadius() ? 0 : orbit.minRadius();
  }

  /**
   * The shells that give the charge enough points to a unit of ln r, wherever it goes. An error in
   * the source reaches the force as 1/r², so fewer digits do far from the periapsis.
   */
  public static int shells(
      HyperboloidalSlicing slices, Scales orbit, double accuracy, double innermostEnd) {
    double points = 0;
    for (double r = orbit.minRadius(); r <= orbit.maxRadius(); r *= 1.2) {
      double digits = digits(accuracy) - 2 * StrictMath.log10(r / orbit.minRadius());
      points =
          Math.max(
              points, POINTS_PER_DIGIT * Math.max(1.7, digits) * stretch(slices, SOURCE_PEAK * r));
    }
    int even = (int) Math.max(2, Math.ceil(points * growth(circle(orbit)) / SHELL_POINTS));
    double first = slices.radius(1.0 / even);
    return even
        + (int)
            Math.max(
                0, Math.ceil(StrictMath.log(first / innermostEnd) / StrictMath.log(INNER_RATIO)));
  }

  /**
   * How far the innermost shell may reach on hyperboloidal slices, which for a distant charge sets
   * the time step. With spin the energy is not positive near the hole, so waves that the shell
   * cannot resolve may grow. Without spin, and with low degrees alone, it need only resolve the
   * metric, whose pole at r = 0 leaves an error of exp(−60 √(2/end)).
   *
   * @param lowDegrees whether it holds only those of {@link #degreeInside}
   */
  public static double innermostEnd(Kerr hole, Scales orbit, double accuracy, boolean lowDegrees) {
    if (hole.spin() != 0) {
      return lowDegrees ? INNERMOST_END : LIGHT_RING + 1;
    }
    double exponent = 4 * (SHELL_POINTS - 1) / StrictMath.log(tolerance(orbit, accuracy));
    return lowDegrees ? Math.max(INNERMOST_END, 2 * exponent * exponent) : INNERMOST_END;
  }

  /**
   * The greatest degree that matters below a radius. Inside the path of a charge with the Lorentz
   * factor γ, a multipole of its field falls as [(1 + γ) r/2r_min]ˡ, down to the light ring. Its
   * effect on the charge falls as the square of that, of which this counts on the power 3/2.
   */
  public static int degreeInside(double radius, Scales orbit, double accuracy, int maxDegree) {
    double speed = Math.min(0.9, orbit.angularSpeed() * orbit.minRadius());
    double boost = (1 + 1 / Math.sqrt(1 - speed * speed)) / 2;
    double fall = 1.5 * StrictMath.log(boost * Math.max(radius, LIGHT_RING) / orbit.minRadius());
    double allowed =
        Math.min(tolerance(orbit, accuracy), StrictMath.pow(FALL_PER_DEGREE, maxDegree));
    return fall < 0
        ? (int) Math.min(maxDegree, Math.ceil(StrictMath.log(allowed) / fall))
        : maxDegree;
  }

  /** The error allowed in the field near the hole. The force is 1/r² of that field's gradient. */
  private static double tolerance(Scales orbit, double accuracy) {
    return Math.min(accuracy, 1e-2) / (orbit.minRadius() * orbit.minRadius());
  }

  /** d ln r/ds. */
  private static double stretch(HyperboloidalSlicing slices, double r) {
    return slices.at(slices.coordinate(r)).angular() * r;
  }

  public static int shellsOf(long radialPoints) {
    return (int) Math.max(2, Math.round((double) radialPoints / SHELL_POINTS));
  }

  /**
   * Shells of equal width in s, after as many as must grow from the innermost one to that width.
   */
  public static List<Double> interfaces(
      HyperboloidalSlicing slices, Scales orbit, int shells, double innermostEnd) {
    List<Double> radii = new ArrayList<>();
    double from = 0;
    for (double most = innermostEnd; radii.size() < shells - 1; most *= INNER_RATIO) {
      int left = shells - radii.size();
      List<Double> even = evenInterfaces(slices, orbit, from, left);
      if (even.getFirst() <= most || left == 2) {
        radii.addAll(even);
      } else {
        // A circle lies on the next interface, which must not come too soon.
        radii.add(Math.min(most, orbit.maxRadius() / ORBIT_RATIO));
        from = slices.coordinate(radii.getLast());
      }
    }
    return radii;
  }

  /** The interfaces that must come before some others. */
  private static List<Double> innerShells(List<Double> others) {
    List<Double> radii = new ArrayList<>();
    for (double r = others.getFirst(); r > INNERMOST_END; r /= INNER_RATIO) {
      radii.addFirst(r / INNER_RATIO);
    }
    return radii;
  }

  /** A charge that keeps its radius lies where two shells meet. */
  private static List<Double> evenInterfaces(
      HyperboloidalSlicing slices, Scales orbit, double from, int shells) {
    double middle = slices.coordinate((orbit.minRadius() + orbit.maxRadius()) / 2);
    double charge = (middle - from) / (1 - from);
    int inside = Math.clamp(Math.round(charge * shells), 1, shells - 1);
    double joint = orbit.maxRadius() < 1.02 * orbit.minRadius() ? charge : (double) inside / shells;
    return IntStream.range(1, shells)
        .mapToObj(
            i ->
                i <= inside
                    ? joint * i / inside
                    : 1 - (1 - joint) * (shells - i) / (shells - inside))
        .map(share -> from + (1 - from) * share)
        .map(slices::radius)
        .toList();
  }

  /**
   * The progress between the knots of a moving source: under a quarter turn of its fastest
   * harmonic.
   */
  public static double knotProgress(int maxDegree) {
    return 1.4 / maxDegree;
  }

  public static int latitudes(Scales orbit, double accuracy) {
    return latitudes(orbit.maxRadius(), accuracy);
  }

  private static int latitudes(double radius, double accuracy) {
    double nearHole = Math.max(13 + 4 * digits(accuracy), 7 * digits(accuracy) - 2);
    return (int) Math.round(nearHole * growth(radius));
  }

  public static int shellPoints(Scales orbit, double accuracy) {
    return (int) Math.round((10 + 3.4 * digits(accuracy)) * growth(orbit.maxRadius()));
  }

  /** The radii between the shells of a grid; {@code sourceEnd} is 0 without a source. */
  public static List<Double> interfaces(Scales orbit, double sourceEnd, double outer) {
    List<Double> radii = new ArrayList<>();
    boolean narrow = orbit.maxRadius() < LEAST_RATIO * orbit.minRadius();
    radii.add(narrow ? (orbit.minRadius() + orbit.maxRadius()) / 2 : orbit.minRadius());
    radii.addAll(0, innerShells(radii));
    if (!narrow) {
      extend(radii, orbit.maxRadius(), ORBIT_RATIO);
    }
    double wanted = sourceEnd > 0 ? sourceEnd : PROBE_REACH * orbit.maxRadius();
    double reach = Math.max(wanted, LEAST_RATIO * orbit.maxRadius());
    extend(radii, reach * LEAST_RATIO < outer ? reach : outer, SOURCE_RATIO);
    if (Double.isFinite(outer)) {
      // Waves keep their length, so beyond the source the shells stop growing.
      double start = radii.getLast();
      int count = (int) Math.ceil((outer - start) / (2 * reach));
      for (int i = 1; i <= count; i++) {
        radii.add(start + (outer - start) * i / count);
      }
      radii.removeLast();
    }
    return radii;
  }

  /** The proportion of the radial points for each shell between the edges. */
  public static List<Double> shares(Scales orbit, List<Double> edges) {
    List<Double> shares = new ArrayList<>();
    for (int i = 1; i < edges.size(); i++) {
      double inner = edges.get(i - 1);
      double outer = edges.get(i);
      double crossingTime = Double.isInfinite(outer) ? inner : outer - inner;
      double forWaves = crossingTime * orbit.angularSpeed() / TURN_PER_SHARE;
      shares.add(outer < orbit.minRadius() / 2 ? SMALL_SHARE : Math.max(1, forWaves));
    }
    return shares;
  }

  /**
   * Transforms are most of a moving source's cost, so a smooth one is given fewer nodes. With fewer
   * still, what they alias shows as noise in F_r.
   */
  public static double oversampling(Scales orbit, int sourceOrder) {
    return sourceOrder >= SMOOTH_ORDER && !orbit.rigid() ? 1.5 : 2;
  }

  /** The time between the knots of a moving source, from the phase of its fastest harmonic. */
  public static double sourceInterval(Scales orbit, int maxDegree) {
    return 1 / (maxDegree * orbit.angularSpeed());
  }

  /** Adds radii in a geometric series that ends at {@code end}. */
  private static void extend(List<Double> radii, double end, double greatestRatio) {
    double start = radii.getLast();
    int count = (int) Math.ceil(StrictMath.log(end / start) / StrictMath.log(greatestRatio));
    for (int i = 1; i < count; i++) {
      radii.add(start * StrictMath.pow(end / start, (double) i / count));
    }
    radii.add(end);
  }

  /** The force falls faster with the radius than the errors do. */
  private static double growth(double radius) {
    return StrictMath.pow(Math.max(1, radius / 10), 0.12);
  }

  private static double digits(double accuracy) {
    return Math.max(0, -StrictMath.log10(accuracy));
  }
}
