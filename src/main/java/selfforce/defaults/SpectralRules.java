package selfforce.defaults;

import java.util.ArrayList;
import java.util.List;

/**
 * The spectral engine's default grid and transforms. See {@code tools/fit.py spectral shells}. The
 * inner ratio and the shares are choices, which a run's search refines.
 */
public final class SpectralRules {
  /** The outer over the inner radius of a shell that the charge moves through, at most. */
  static final double ORBIT_RATIO = 1.5;

  /** The same for a shell between the orbit and the end of the source. */
  private static final double SOURCE_RATIO = 2.2;

  /** The same for a shell inside the orbit. */
  static final double INNER_RATIO = 2.5;

  /** A wider innermost shell would miss the potential's peak near r = 3, and high l would grow. */
  static final double INNERMOST_END = 10.5;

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

  private SpectralRules() {}

  /** On hyperboloidal slices only the periapsis counts, since the force peaks there. */
  public static int tiltedLatitudes(Scales orbit, double accuracy) {
    return latitudes(circle(orbit), accuracy);
  }

  /** The circle whose force is as hard to resolve. Radial motion makes the force much larger. */
  static double circle(Scales orbit) {
    return orbit.maxRadius() > 2 * orbit.minRadius() ? 0 : orbit.minRadius();
  }

  /** The interfaces that must come before some others. */
  private static List<Double> innerShells(List<Double> others) {
    List<Double> radii = new ArrayList<>();
    for (double r = others.getFirst(); r > INNERMOST_END; r /= INNER_RATIO) {
      radii.addFirst(r / INNER_RATIO);
    }
    return radii;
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
  static double growth(double radius) {
    return StrictMath.pow(Math.max(1, radius / 10), 0.12);
  }

  static double digits(double accuracy) {
    return Math.max(0, -StrictMath.log10(accuracy));
  }
}
