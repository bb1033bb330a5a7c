package selfforce.reference;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.apache.commons.math3.ode.nonstiff.ClassicalRungeKuttaIntegrator;

/**
 * The paper's Appendix A: −∂_t²ψ + ∂_x²ψ = S(x − at) from zero data, by fourth-order differences in
 * space and time. A source with a kink brings the order down to two.
 *
 * <p>With ρ = ∂_tψ and φ = ∂_xψ the system is ∂_tρ = ∂_xφ − S, ∂_tφ = ∂_xρ. Both sources are made
 * of f(z) = exp(−z²/c²) tanh z.
 */
public enum LineWave {
  /** S = |f| − f. */
  KINKED(2, z -> Math.abs(pulse(z)) - pulse(z)),
  /** S = −f. */
  SMOOTH(4, z -> -pulse(z));

  private static final GaussIntegratorFactory RULES = new GaussIntegratorFactory();
  private static final double SPEED = Math.sqrt(0.5);
  private static final double END = 3;
  private static final double SHOWN = 6;

  /** The paper does not say what its ends do, so these lie out of causal contact with |x| ≤ 6. */
  private static final double EDGE = 12;

  private final int order;

  @SuppressWarnings("ImmutableEnumChecker")
  private final DoubleUnaryOperator source;

  LineWave(int order, DoubleUnaryOperator source) {
    this.order = order;
    this.source = source;
  }

  /** The error of ρ at t = 3 on [−6, 6]. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Errors(double spacing, double[] x, double[] values) {
    /** √(Δx Σe²). */
    public double norm() {
      return Math.sqrt(spacing * Arrays.stream(values).map(e -> e * e).sum());
    }
  }

  private static double pulse(double z) {
    return StrictMath.exp(-z * z / (1.3 * 1.3)) * StrictMath.tanh(z);
  }

  /** The order of convergence that this source allows. */
  public int order() {
    return order;
  }

  public Errors errors(double spacing) {
    int half = (int) Math.round(EDGE / spacing);
    int shown = (int) Math.round(SHOWN / spacing);
    double[] rho = evolve(half, spacing);
    double[] x = IntStream.rangeClosed(-shown, shown).mapToDouble(i -> i * spacing).toArray();
    double[] errors = new double[x.length];
    Arrays.setAll(errors, i -> rho[half - shown + i] - exact(x[i]));
    return new Errors(spacing, x, errors);
  }

  /** ρ and then φ, at the points from −half to half. */
  private double[] evolve(int half, double spacing) {
    int n = 2 * half + 1;
    FirstOrderDifferentialEquations system =
        new FirstOrderDifferentialEquations() {
          @Override
          public int getDimension() {
            return 2 * n;
          }

          @Override
          public void computeDerivatives(double t, double[] u, double[] rate) {
            for (int i = 2; i < n - 2; i++) {
              rate[i] = slope(u, n + i) - source.applyAsDouble((i - half) * spacing - SPEED * t);
              rate[n + i] = slope(u, i);
            }
          }

          private double slope(double[] u, int i) {
            return (8 * (u[i + 1] - u[i - 1]) - (u[i + 2] - u[i - 2])) / (12 * spacing);
          }
        };
    double[] state = new double[2 * n];
    new ClassicalRungeKuttaIntegrator(spacing / 4).integrate(system, 0, state, END, state);
    return state;
  }

  /** ρ = −½ ∫ S dt along the two characteristics through the point, each a mean over z = x − at. */
  private double exact(double x) {
    double z = x - SPEED * END;
    return -END / 2 * (meanSource(x + END, z) + meanSource(x - END, z));
  }

  private double meanSource(double from, double to) {
    double low = Math.min(from, to);
    double high = Math.max(from, to);
    double kink = Math.clamp(0, low, high);
    return (integral(low, kink) + integral(kink, high)) / (high - low);
  }

  private double integral(double low, double high) {
    return low < high ? RULES.legendre(40, low, high).integrate(source::applyAsDouble) : 0;
  }
}
