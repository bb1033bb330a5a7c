package selfforce.multiblock;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import selfforce.multiblock.CubedSphere.Ray;
import selfforce.parallel.Box;

/**
 * The fields on one box, with the equations' coefficients there. Each field is one array of lines.
 * Lines are padded to whole vectors, and the coefficients keep the padding from feeding anything.
 */
final class Patch {
  static final int CHI = 0;
  static final int MOMENTUM = 1;
  static final int PHI_A = 2;
  static final int PHI_B = 3;
  static final int PHI_S = 4;
  static final List<String> FIELDS = List.of("chi", "P", "phi_a", "phi_b", "phi_s");

  /** The rate γ at which the constraint φ = Dχ is damped. */
  static final double DAMPING = 0.2;

  /** The doubles in the widest vector. */
  static final int VECTOR = 8;

  /**
   * Data starts here in every array, which is a cache line's start if the array's header is at one.
   */
  static final int ORIGIN = 6;

  final int index;
  final Box box;
  final int length;
  final int stride;
  final double[][] u;
  final double[][] du;
  final double spinSquared;
  final double[] tt;
  final double[] inverseTt;
  final double[] ts;
  final double[] ss;
  final double[] tPhi;
  final double[] sPhi;
  final double[] angular;
  final double[] potential;
  private final Ray[] rays;

  Patch(int index, Box box, Grid grid) {
    this.index = index;
    this.box = box;
    length = box.length(2);
    stride = padded(length);
    u = new double[FIELDS.size()][Math.toIntExact(arrayLength(box))];
    du = new double[FIELDS.size()][u[0].length];
    spinSquared = grid.hole.spin() * grid.hole.spin();
    tt = profile(box, k -> grid.coefficients.get(k).tt(), Double.NEGATIVE_INFINITY);
    inverseTt = profile(box, k -> -1 / grid.coefficients.get(k).tt(), 0);
    ts = profile(box, k -> grid.coefficients.get(k).ts(), 0);
    ss = profile(box, k -> grid.coefficients.get(k).ss(), 0);
    tPhi = profile(box, k -> grid.coefficients.get(k).tPhi(), 0);
    sPhi = profile(box, k -> grid.coefficients.get(k).sPhi(), 0);
    angular = profile(box, k -> grid.coefficients.get(k).angular(), 0);
    potential = profile(box, k -> -grid.coefficients.get(k).potential(), 0);
    rays = new Ray[box.length(0) * box.length(1)];
    Arrays.setAll(
        rays,
        n ->
            grid.sphere.ray(
                box.block(), box.i0() + n / box.length(1), box.j0() + n % box.length(1)));
  }

  static int padded(int length) {
    return Math.ceilDiv(length, VECTOR) * VECTOR;
  }

  static long arrayLength(Box box) {
    return ORIGIN + (long) box.length(0) * box.length(1) * padded(box.length(2)) + VECTOR;
  }

  private static double[] profile(Box box, IntToDoubleFunction value, double padding) {
    double[] line = new double[ORIGIN + padded(box.length(2)) + VECTOR];
    Arrays.setAll(
        line,
        n ->
            n >= ORIGIN && n < ORIGIN + box.length(2)
                ? value.applyAsDouble(box.k0() + n - ORIGIN)
                : padding);
    return line;
  }

  /** A line's place among the patch's lines. */
  int lineIndex(int i, int j) {
    return (i - box.i0()) * box.length(1) + j - box.j0();
  }

  /** Where a line starts in a field's array. */
  int line(int i, int j) {
    return ORIGIN + lineIndex(i, j) * stride;
  }

  int point(int i, int j, int k) {
    return line(i, j) + k - box.k0();
  }

  /** Copies a field over a box of the patch to an array, in row-major order. */
  void read(int field, Box part, double[] to, int offset) {
    int at = offset;
    for (int i = part.i0(); i < part.i1(); i++) {
      for (int j = part.j0(); j < part.j1(); j++, at += part.length(2)) {
        System.arraycopy(u[field], point(i, j, part.k0()), to, at, part.length(2));
      }
    }
  }

  void write(int field, Box part, double[] from, int offset) {
    int at = offset;
    for (int i = part.i0(); i < part.i1(); i++) {
      for (int j = part.j0(); j < part.j1(); j++, at += part.length(2)) {
        System.arraycopy(from, at, u[field], point(i, j, part.k0()), part.length(2));
      }
    }
  }

  Ray ray(int i, int j) {
    return rays[lineIndex(i, j)];
  }

  /** ∂χ/∂τ at a point, from the definition of the momentum. */
  double chiDot(int i, int j, int k) {
    int at = point(i, j, k);
    int c = ORIGIN + k - box.k0();
    Ray ray = ray(i, j);
    double phiPhi = ray.spinA() * u[PHI_A][at] + ray.spinB() * u[PHI_B][at];
    return -(u[MOMENTUM][at] + ts[c] * u[PHI_S][at] + tPhi[c] * phiPhi) / timeCoefficient(ray, c);
  }

  /** Sets the momentum at a point so that {@link #chiDot} has the given value. */
  void setChiDot(int i, int j, int k, double chiDot) {
    u[MOMENTUM][point(i, j, k)] = 0;
    u[MOMENTUM][point(i, j, k)] =
        timeCoefficient(ray(i, j), ORIGIN + k - box.k0()) * (chiDot(i, j, k) - chiDot);
  }

  /** G^ττ at an index of the coefficient arrays. */
  double timeCoefficient(Ray ray, int c) {
    return tt[c] + spinSquared * ray.sinSquared() * angular[c];
  }
}
