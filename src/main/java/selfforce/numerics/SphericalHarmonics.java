package selfforce.numerics;

import org.apache.commons.math3.complex.Complex;

/**
 * The orthonormal harmonics Y_lm = P_lm(θ) e^{imφ} up to a degree, with the Condon-Shortley sign,
 * by the three-term recurrence in l. It is immutable, so threads may share it.
 */
public final class SphericalHarmonics {
  private final int maxDegree;

  /** P_mm / sinᵐθ. */
  private final double[] sectoral;

  /** [m][l]: the c_l in cos θ P_l = c_{l+1} P_{l+1} + c_l P_{l−1}. */
  private final double[][] coupling;

  public SphericalHarmonics(int maxDegree) {
    this.maxDegree = maxDegree;
    sectoral = new double[maxDegree + 1];
    coupling = new double[maxDegree + 1][maxDegree + 1];
    for (int m = 0; m <= maxDegree; m++) {
      sectoral[m] =
          m == 0 ? Math.sqrt(1 / (4 * Math.PI)) : -sectoral[m - 1] * Math.sqrt(1 + 0.5 / m);
      for (int l = m + 1; l <= maxDegree; l++) {
        coupling[m][l] = Math.sqrt((double) (l * l - m * m) / (4 * l * l - 1));
      }
    }
  }

  /** Y_lm in a direction, for any −l ≤ m ≤ l. */
  public Complex value(int l, int m, Direction n) {
    double[] polar = new double[maxDegree + 1];
    polar(Math.abs(m), n.z(), Math.sqrt(n.x() * n.x() + n.y() * n.y()), polar);
    double size = m < 0 && m % 2 != 0 ? -polar[l] : polar[l];
    double phase = m * n.phi();
    return new Complex(size * StrictMath.cos(phase), size * StrictMath.sin(phase));
  }

  /** Sets value[l] to P_lm(θ) for each l from m ≥ 0 to the greatest degree. */
  public void polar(int m, double cos, double sin, double[] value) {
    recur(m, cos, sectoral[m] * power(sin, m), value);
  }

  /** As {@link #polar}, with dP_lm/dθ and m P_lm / sin θ, which are finite at the poles too. */
  public void polarWithGradient(
      int m, double cos, double sin, double[] value, double[] dTheta, double[] mOverSin) {
    if (m == 0) {
      if (maxDegree > 0) {
        polar(1, cos, sin, dTheta);
      }
      polar(0, cos, sin, value);
      for (int l = 0; l <= maxDegree; l++) {
        dTheta[l] = l == 0 ? 0 : Math.sqrt(l * (l + 1.0)) * dTheta[l];
        mOverSin[l] = 0;
      }
      return;
    }
    recur(m, cos, sectoral[m] * power(sin, m - 1), mOverSin);
    double below = 0;
    for (int l = m; l <= maxDegree; l++) {
      double overSin = mOverSin[l];
      value[l] = sin * overSin;
      dTheta[l] = l * cos * overSin - (2 * l + 1) * coupling[m][l] * below;
      mOverSin[l] = m * overSin;
      below = overSin;
    }
  }

  private void recur(int m, double cos, double first, double[] out) {
    double[] c = coupling[m];
    double below = 0;
    out[m] = first;
    for (int l = m; l < maxDegree; l++) {
      out[l + 1] = (cos * out[l] - c[l] * below) / c[l + 1];
      below = out[l];
    }
  }

  private static double power(double base, int exponent) {
    double result = 1;
    for (int i = 0; i < exponent; i++) {
      result *= base;
    }
    return result;
  }
}
