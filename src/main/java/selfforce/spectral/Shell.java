package selfforce.spectral;

/**
 * A range of radii with its Chebyshev points, which are rows {@code first} onward of the grid.
 *
 * <p>A finite shell has the coordinates s = r and Kerr-Schild time. The shell from r_w to infinity
 * has s = r_w (2 − r_w/r), and a time in which outgoing light keeps the speed that it has at r_w,
 * so it reaches null infinity, at s = 2r_w, in a finite time. Both speeds in s are continuous at
 * r_w. With J = dr/ds and H = 2/r they obey 1/c₊ + 1/c₋ = 2J/(1 − H).
 */
record Shell(double inner, double outer, int first, int size) {
  boolean hyperboloidal() {
    return Double.isInfinite(outer);
  }

  /** One past the last row. */
  int end() {
    return first + size;
  }

  /** The extent in s. */
  double width() {
    return hyperboloidal() ? inner : outer - inner;
  }

  double radius(int point) {
    double part = (1 + Chebyshev.node(point, size)) / 2;
    if (point == size - 1) {
      return outer;
    }
    return hyperboloidal() ? inner / (1 - part) : inner + part * width();
  }

  /** Where a radius lies in [−1, 1]. */
  double position(double r) {
    return hyperboloidal() ? 1 - 2 * inner / r : 2 * (r - inner) / width() - 1;
  }

  /** c₊. */
  double outgoingSpeed(double r) {
    return kerrSchildOutgoingSpeed(hyperboloidal() ? inner : r);
  }

  /** c₋. */
  double ingoingSpeed(double r) {
    if (!hyperboloidal()) {
      return 1;
    }
    double jacobian = (r / inner) * (r / inner);
    return 1 / (2 * jacobian / (1 - 2 / r) - 1 / outgoingSpeed(r));
  }

  /** J/r², which is finite at null infinity. */
  double jacobianOverRadiusSquared(double r) {
    return hyperboloidal() ? 1 / (inner * inner) : 1 / (r * r);
  }

  /** ∂χ/∂r at fixed Kerr-Schild time, from the characteristic fields of {@link Tile}. */
  double radialDerivative(double r, double outgoing, double ingoing) {
    double ratio = hyperboloidal() ? outgoingSpeed(r) / kerrSchildOutgoingSpeed(r) : 1;
    return ingoingSpeed(r) * ingoing - ratio * outgoing;
  }

  /** Kerr-Schild time less the evolution's; at null infinity, retarded time less it. */
  double timeOffset(double r) {
    if (!hyperboloidal()) {
      return 0;
    }
    double retarded = -lightDelay(inner) - width() * (1 + position(r)) / 2 / outgoingSpeed(r);
    return Double.isInfinite(r) ? retarded : retarded + lightDelay(r);
  }

  /** An estimate of the largest eigenvalue of the evolution of the harmonics up to a degree. */
  double fastestRate(int maxDegree) {
    double radial = Chebyshev.advectionRate(size) * 2 / width();
    double potential = (maxDegree * (maxDegree + 1.0) + 2 / inner) / (inner * (inner + 2));
    return Math.sqrt(radial * radial + potential);
  }

  /** Kerr-Schild time less retarded time. */
  static double lightDelay(double r) {
    return r + 4 * StrictMath.log(r / 2 - 1);
  }

  private static double kerrSchildOutgoingSpeed(double r) {
    return (1 - 2 / r) / (1 + 2 / r);
  }
}
