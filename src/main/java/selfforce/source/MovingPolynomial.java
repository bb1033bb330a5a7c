package selfforce.source;

import static selfforce.source.RayKernels.LANES;

import selfforce.numerics.Series;

/**
 * A polynomial F in X, Y and Z that moves with the charge, at one time. Along a ray it and its
 * derivatives are polynomials in one variable, so they are reduced to those once for each ray, side
 * by side in the lanes of a vector.
 */
final class MovingPolynomial {
  private final int degree;

  /**
   * For each choice of a ray's parameter, the coefficients of F, ∂_t F, ∂_x F, ∂_y F, ∂_z F, ∂_t² F
   * and ∇²F, interleaved, in the order in which Horner's rule takes them.
   */
  private final double[][] tables = new double[3][];

  MovingPolynomial(ComovingFrame frame, Series series) {
    degree = series.spaceDegree();
    Series f = series.truncated(degree, degree + 2);
    Series rate = frame.derivative(f, 0);
    Series[] lanes = {
      f,
      rate,
      f.derivative(1),
      f.derivative(2),
      f.derivative(3),
      frame.derivative(rate, 0),
      f.zero()
    };
    for (int i = 1; i <= 3; i++) {
      lanes[6] = lanes[6].plus(1, lanes[i + 1].derivative(i));
    }
    for (int axis = 0; axis < 3; axis++) {
      tables[axis] = interleave(lanes, axis);
    }
  }

  Jets evaluate(Ray ray) {
    reduce(ray);
    toRayFrame(ray);
    Jets result = ray.next();
    ray.kernels.polynomial(ray.line, degree, ray, result);
    return result;
  }

  private double[] interleave(Series[] lanes, int axis) {
    double[] table = new double[(degree + 1) * (degree + 2) * (degree + 3) / 6 * LANES];
    int[] power = new int[3];
    int at = 0;
    for (int k = degree; k >= 0; k--) {
      for (int j = degree - k; j >= 0; j--) {
        for (int i = 0; i + j + k <= degree; i++, at += LANES) {
          power[axis] = i;
          power[(axis + 1) % 3] = j;
          power[(axis + 2) % 3] = k;
          for (int lane = 0; lane < lanes.length; lane++) {
            table[at + lane] = lanes[lane].get(0, power[0], power[1], power[2]);
          }
        }
      }
    }
    return table;
  }

  /** Horner's rule in the two coordinates that are linear functions of the parameter. */
  private void reduce(Ray ray) {
    double[] table = tables[ray.axis];
    int inner = (ray.axis + 1) % 3;
    int outer = (ray.axis + 2) % 3;
    int at = 0;
    for (int terms = 1; terms <= degree + 1; terms++) {
      for (int n = 1; n <= terms; n++) {
        ray.kernels.hornerStep(ray.partialLine, ray.offset[inner], ray.slope[inner], table, at, n);
        at += n * LANES;
      }
      ray.kernels.hornerStep(
          ray.line, ray.offset[outer], ray.slope[outer], ray.partialLine, 0, terms);
    }
  }

  /** Turns Cartesian derivatives into those that {@link RayKernels#polynomial} takes. */
  private void toRayFrame(Ray ray) {
    double[] c = ray.line;
    double termAbove = 0;
    for (int n = degree; n >= 0; n--) {
      int i = n * LANES;
      double byTime = c[i + 1];
      double x = c[i + 2];
      double y = c[i + 3];
      double z = c[i + 4];
      double twiceByTime = c[i + 5];
      double byRadius = x * ray.along[0] + y * ray.along[1] + z * ray.along[2];
      c[i + 1] = byRadius - byTime;
      c[i + 2] = (byRadius + byTime) / 2;
      c[i + 3] = x * ray.polar[0] + y * ray.polar[1] + z * ray.polar[2];
      c[i + 4] = x * ray.azimuthal[0] + y * ray.azimuthal[1];
      c[i + 5] = c[i + 6] - twiceByTime;
      // ℓ²F = ∂_r(∂_r F − 2∂_t F) + ∂_t²F.
      c[i + 6] = (n + 1) * ray.along[ray.axis] * termAbove + twiceByTime;
      termAbove = byRadius - 2 * byTime;
    }
  }
}
