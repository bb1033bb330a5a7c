package selfforce.defaults;

import static selfforce.defaults.SpectralRules.INNERMOST_END;
import static selfforce.defaults.SpectralRules.INNER_RATIO;
import static selfforce.defaults.SpectralRules.ORBIT_RATIO;
import static selfforce.defaults.SpectralRules.circle;
import static selfforce.defaults.SpectralRules.digits;
import static selfforce.defaults.SpectralRules.growth;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import selfforce.spacetime.HyperboloidalSlicing;
import selfforce.spacetime.Kerr;

/**
 * The spectral engine's default shells on hyperboloidal slices, and the degrees that each holds.
 */
public final class ShellRules {
  private static final double LIGHT_RING = 3;

  /** What the inner shells leave out falls so with the greatest l, so a study of grids sees it. */
  private static final double FALL_PER_DEGREE = 0.65;

  /** More would shorten the time step, and fewer lower the order. */
  public static final int SHELL_POINTS = 16;

  /**
   * The points to a unit of ln r for each digit of accuracy. It is a first guess, which a run's
   * search refines.
   */
  private static final double POINTS_PER_DIGIT = 7.5;

  /** The source is sharpest at this many times the charge's radius. */
  private static final double SOURCE_PEAK = 1.5;

  /** The most by which a row of shells may magnify grid-scale noise on its way out. */
  private static final double MOST_GAIN = 100;

  private ShellRules() {}

  /**
   * The greatest product of the time step and the radial eigenvalues, for a row of like shells.
   * Near the limit of stability no mode grows, yet each shell magnifies the shortest waves that it
   * hands on (a convective instability). See {@code tools/fit.py gain}.
   */
  public static double courantNumber(int shells) {
    return 2.37 + 0.51 * StrictMath.log(MOST_GAIN) / shells;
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
    double excess = Math.max(1, slices.radius(1.0 / even) / innermostEnd);
    return even + (int) Math.ceil(StrictMath.log(excess) / StrictMath.log(INNER_RATIO));
  }

  /**
   * How far the innermost shell may reach, which for a distant charge sets the time step. With spin
   * the energy is not positive near the hole, so waves that the shell cannot resolve may grow.
   * Without spin, and with low degrees alone, it need only resolve the metric, whose pole at r = 0
   * leaves an error of exp(−60 √(2/end)).
   *
   * @param lowDegrees whether it holds only those of {@link #degreeInside}
   */
  public static double innermostEnd(Kerr hole, Scales orbit, double accuracy, boolean lowDegrees) {
    double withAll = hole.spin() == 0 ? INNERMOST_END : LIGHT_RING + 1;
    double exponent = 4 * (SHELL_POINTS - 1) / StrictMath.log(tolerance(orbit, accuracy));
    double withFew = hole.spin() == 0 ? 2 * exponent * exponent : INNERMOST_END;
    return lowDegrees ? Math.max(withAll, Math.min(withFew, orbit.minRadius() / 2)) : withAll;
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
        radii.add(keepsRadius(orbit) ? Math.min(most, orbit.minRadius() / ORBIT_RATIO) : most);
        from = slices.coordinate(radii.getLast());
      }
    }
    return radii;
  }

  private static boolean keepsRadius(Scales orbit) {
    return orbit.maxRadius() < 1.02 * orbit.minRadius();
  }

  /** A charge that keeps its radius lies where two shells meet. */
  private static List<Double> evenInterfaces(
      HyperboloidalSlicing slices, Scales orbit, double from, int shells) {
    double middle = slices.coordinate((orbit.minRadius() + orbit.maxRadius()) / 2);
    double charge = (middle - from) / (1 - from);
    int inside = Math.clamp(Math.round(charge * shells), 1, shells - 1);
    double joint = keepsRadius(orbit) ? charge : (double) inside / shells;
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
}
