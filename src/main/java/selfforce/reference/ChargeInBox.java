package selfforce.reference;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/**
 * The paper's Appendix C: the force on a unit charge, far smaller than a grid cell, that sits off
 * centre in a box on whose walls the field vanishes.
 *
 * <p>With a window W that is 1 near the charge and 0 at the walls, the regular field φ − W/r obeys
 * ∇²φ^R = S = −W″/r, which has no small scale, and the force is ∇φ^R. The Laplacian is inverted in
 * the series of sines that passes through the grid values.
 */
public final class ChargeInBox {
  public static final Vector3D SIDES = new Vector3D(4, 3, 3.5);
  public static final Vector3D CHARGE = new Vector3D(1.23, 1.27, 2.19);
  private static final double WINDOW_MIDDLE = 0.55;
  private static final double WINDOW_WIDTH = 0.17;

  private final int cells;
  private final double[] coefficients;

  private interface Source {
    /** At a displacement from the charge. */
    double at(double x, double y, double z);
  }

  /** Solves for the regular field, with that many cells along each side. */
  public static ChargeInBox regularized(int cells) {
    return new ChargeInBox(cells, (x, y, z) -> source(Math.sqrt(x * x + y * y + z * z)));
  }

  /** Solves for the whole field, with the charge shared among the eight nearest grid points. */
  public static ChargeInBox deposited(int cells) {
    double[] h = SIDES.scalarMultiply(1.0 / cells).toArray();
    return new ChargeInBox(
        cells, (x, y, z) -> -4 * Math.PI * hat(x, h[0]) * hat(y, h[1]) * hat(z, h[2]));
  }

  private static double hat(double x, double width) {
    return Math.max(0, 1 - Math.abs(x) / width) / width;
  }

  /**
   * S at a distance from the charge. With w(r) = ½ erfc((r − middle)/width), the window is 1 + w(r)
   * − w(−r), so that S is smooth at the charge too. It is below 10⁻⁸ at the walls.
   */
  public static double source(double r) {
    double offCentre = Math.max(r, 1e-6);
    return (curvature(-offCentre) - curvature(offCentre)) / offCentre;
  }

  /** w″. */
  private static double curvature(double r) {
    double s = (r - WINDOW_MIDDLE) / WINDOW_WIDTH;
    return 2 * s * StrictMath.exp(-s * s) / (Math.sqrt(Math.PI) * WINDOW_WIDTH * WINDOW_WIDTH);
  }

  private ChargeInBox(int cells, Source source) {
    this.cells = cells;
    int n = cells - 1;
    double[] h = SIDES.scalarMultiply(1.0 / cells).toArray();
    double[] values = new double[n * n * n];
    Arrays.setAll(
        values,
        p ->
            source.at(
                (p / (n * n) + 1) * h[0] - CHARGE.getX(),
                (p / n % n + 1) * h[1] - CHARGE.getY(),
                (p % n + 1) * h[2] - CHARGE.getZ()));
    double[][] sines = sines(cells, IntStream.range(1, cells).asDoubleStream().toArray());
    double[] spectrum = transform(values, sines, sines, sines);
    double norm = 8.0 / (cells * cells * cells);
    coefficients = new double[values.length];
    Arrays.setAll(
        coefficients,
        p ->
            norm
                * spectrum[p]
                / (eigenvalue(p / (n * n), h[0])
                    + eigenvalue(p / n % n, h[1])
                    + eigenvalue(p % n, h[2])));
  }

  private double eigenvalue(int mode, double h) {
    double wavenumber = Math.PI * (mode + 1) / (cells * h);
    return -wavenumber * wavenumber;
  }

  /** The gradient of the field at the charge. */
  public Vector3D force() {
    double[] sides = SIDES.toArray();
    double[] at = CHARGE.toArray();
    double[][][] bases = new double[3][][];
    for (int axis = 0; axis < 3; axis++) {
      double x = at[axis];
      bases[axis] =
          new double[][] {
            sines(sides[axis], x)[0], modes(sides[axis], k -> k * StrictMath.cos(k * x))
          };
    }
    double[] valuesAndSlopes = transform(coefficients, bases);
    return new Vector3D(valuesAndSlopes[4], valuesAndSlopes[2], valuesAndSlopes[1]);
  }

  /** The field in the charge's plane of constant z, in rows of constant y. */
  public double[][] slice(double[] x, double[] y) {
    double[] flat =
        transform(
            coefficients,
            sines(SIDES.getX(), x),
            sines(SIDES.getY(), y),
            sines(SIDES.getZ(), CHARGE.getZ()));
    double[][] rows = new double[y.length][x.length];
    for (int p = 0; p < flat.length; p++) {
      rows[p % y.length][p / y.length] = flat[p];
    }
    return rows;
  }

  private double[][] sines(double side, double... points) {
    return Arrays.stream(points)
        .mapToObj(x -> modes(side, k -> StrictMath.sin(k * x)))
        .toArray(double[][]::new);
  }

  private double[] modes(double side, DoubleUnaryOperator ofWavenumber) {
    return IntStream.range(1, cells)
        .mapToDouble(mode -> ofWavenumber.applyAsDouble(mode * Math.PI / side))
        .toArray();
  }

  /** Applies a matrix along each axis. Each pass turns the slowest index into the fastest. */
  private static double[] transform(double[] values, double[][]... matrices) {
    double[] in = values;
    for (double[][] matrix : matrices) {
      int rest = in.length / matrix[0].length;
      double[] out = new double[rest * matrix.length];
      for (int j = 0; j < rest; j++) {
        for (int row = 0; row < matrix.length; row++) {
          for (int i = 0; i < matrix[row].length; i++) {
            out[j * matrix.length + row] += matrix[row][i] * in[i * rest + j];
          }
        }
      }
      in = out;
    }
    return in;
  }

  /**
   * The force of the charge's mirror images, to about 10⁻⁶. They come in neutral groups of eight,
   * which makes the sum converge.
   */
  public static Vector3D exactForce() {
    int reach = 41;
    Vector3D force = Vector3D.ZERO;
    for (int i = -reach; i < reach; i++) {
      for (int j = -reach; j < reach; j++) {
        for (int k = -reach; k < reach; k++) {
          Vector3D to =
              new Vector3D(
                  image(i, SIDES.getX(), CHARGE.getX()),
                  image(j, SIDES.getY(), CHARGE.getY()),
                  image(k, SIDES.getZ(), CHARGE.getZ()));
          double sign = (i + j + k) % 2 == 0 ? 1 : -1;
          if (i != 0 || j != 0 || k != 0) {
            force = force.add(sign / (to.getNorm() * to.getNormSq()), to);
          }
        }
      }
    }
    return force;
  }

  /** Along one axis, from the charge to its image in the copy of the box with that index. */
  private static double image(int index, double side, double position) {
    return index * side + (index % 2 == 0 ? 0 : side - 2 * position);
  }
}
