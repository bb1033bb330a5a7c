package selfforce.orbit;

import static selfforce.orbit.ChargeState.ANGULAR_MOMENTUM;
import static selfforce.orbit.ChargeState.DIRECTION;
import static selfforce.orbit.ChargeState.ENERGY;
import static selfforce.orbit.ChargeState.MASS;
import static selfforce.orbit.ChargeState.RADIAL_MOMENTUM;
import static selfforce.orbit.ChargeState.RADIUS;

import java.util.Arrays;
import selfforce.spacetime.Kerr;

/**
 * The equations of motion, in the variables of {@link ChargeState}. With dλ = dτ/Σ, L = u_φ and p =
 * u_r, a geodesic obeys Hamilton's equations for Σ (g^ab u_a u_b + 1)/2, which are polynomial:
 *
 * <pre>
 * dt/dλ = (Σ + 2r) E + 2r p           dn/dλ = w + a p ẑ×n
 * dr/dλ = Δ p − 2r E + a L            dw/dλ = −w² n + a p ẑ×w − a² (1 − E²) n_z (ẑ − n_z n)
 * dp/dλ = (r + 1) E² + 2E p − (r − 1) p² − r
 * </pre>
 *
 * <p>A field ψ adds D(μ u_a)/dτ = ε ∂_aψ, with μ the mass over its first value and ε the coupling.
 * The part along u changes the mass: dμ/dτ = −ε u^a ∂_aψ (Quinn 2000).
 */
record Motion(Kerr hole) {
  /** A series in t converges for at least a time r, so this degree and step reach round-off. */
  private static final int DEGREE = 16;

  static final double STEP_PER_RADIUS = 0.125;

  /** The state after a time, which may be negative, along the geodesic. */
  ChargeState advance(ChargeState start, double duration) {
    ChargeState state = start;
    for (double left = duration; left != 0; ) {
      double limit = STEP_PER_RADIUS * state.radius();
      double step = Math.clamp(left, -limit, limit);
      double[] variables = state.variables();
      TimeSeries[] series = expand(variables, DEGREE);
      for (int i = 0; i < series.length; i++) {
        variables[i] = series[i].at(step);
      }
      state = new ChargeState(hole, variables);
      left -= step;
    }
    return state;
  }

  /** The {@link Worldline#series} of the geodesic through a state. */
  double[][] positionSeries(ChargeState state, int degree) {
    TimeSeries[] y = expand(state.variables(), degree);
    TimeSeries r = y[RADIUS];
    TimeSeries nx = y[DIRECTION];
    TimeSeries ny = y[DIRECTION + 1];
    return new double[][] {
      r.times(nx).plus(-hole.spin(), ny).terms(),
      r.times(ny).plus(hole.spin(), nx).terms(),
      r.times(y[DIRECTION + 2]).terms()
    };
  }

  /** d/dt of each variable but φ, under a field with a coupling. */
  double[] rates(ChargeState state, FieldGradient field, double coupling) {
    double[] y = state.variables();
    double[] rates = new double[ChargeState.SIZE];
    TimeSeries[] free = geodesicRates(expand(y, 0), y[ENERGY]);
    for (int i = 0; i < free.length; i++) {
      rates[i] = free[i].at(0);
    }
    double[] angular = {field.gx(), field.gy(), field.gz()};
    double alongPath = field.dTime() + rates[RADIUS] * field.dRadius();
    // The gradient is taken a little off the state's direction, so it is not quite tangent there.
    double normal = 0;
    for (int i = 0; i < 3; i++) {
      alongPath += rates[DIRECTION + i] * angular[i];
      normal += y[DIRECTION + i] * angular[i];
    }
    double perMass = coupling / y[MASS];
    double clock = 1 / state.timeRate();
    rates[MASS] = -coupling * alongPath;
    rates[ENERGY] = perMass * (y[ENERGY] * alongPath - clock * field.dTime());
    rates[RADIAL_MOMENTUM] += perMass * (y[RADIAL_MOMENTUM] * alongPath + clock * field.dRadius());
    for (int i = 0; i < 3; i++) {
      double tangent = angular[i] - normal * y[DIRECTION + i];
      rates[ANGULAR_MOMENTUM + i] +=
          perMass * (y[ANGULAR_MOMENTUM + i] * alongPath + clock * tangent);
    }
    return rates;
  }

  /** Picard's iteration, which gains one degree in each pass. */
  private TimeSeries[] expand(double[] start, int degree) {
    TimeSeries[] y = new TimeSeries[ENERGY];
    Arrays.setAll(y, i -> TimeSeries.of(start[i]));
    for (int n = 0; n < degree; n++) {
      TimeSeries[] rates = geodesicRates(y, start[ENERGY]);
      Arrays.setAll(y, i -> rates[i].integral(start[i]));
    }
    return y;
  }

  private TimeSeries[] geodesicRates(TimeSeries[] y, double e) {
    double a = hole.spin();
    TimeSeries r = y[RADIUS];
    TimeSeries p = y[RADIAL_MOMENTUM];
    TimeSeries nx = y[DIRECTION];
    TimeSeries ny = y[DIRECTION + 1];
    TimeSeries nz = y[DIRECTION + 2];
    TimeSeries wx = y[ANGULAR_MOMENTUM];
    TimeSeries wy = y[ANGULAR_MOMENTUM + 1];
    TimeSeries wz = y[ANGULAR_MOMENTUM + 2];

    TimeSeries rr = r.times(r);
    TimeSeries zz = nz.times(nz);
    TimeSeries delta = rr.plus(-2, r).plus(a * a);
    TimeSeries angularMomentum = nx.times(wy).minus(ny.times(wx));
    TimeSeries turn = p.times(a);
    double binding = a * a * (1 - e * e);
    TimeSeries inward = wx.times(wx).plus(wy.times(wy)).plus(wz.times(wz)).plus(-binding, zz);

    TimeSeries time = rr.plus(a * a, zz).plus(2, r).times(e).plus(2, r.times(p));
    TimeSeries[] rates = {
      delta.times(p).plus(-2 * e, r).plus(a, angularMomentum),
      wx.minus(turn.times(ny)),
      wy.plus(turn.times(nx)),
      wz,
      r.times(e * e - 1).plus(e * e).plus(2 * e, p).minus(r.plus(-1).times(p.times(p))),
      inward.times(nx).plus(turn.times(wy)).times(-1),
      turn.times(wx).minus(inward.times(ny)),
      inward.plus(binding).times(nz).times(-1)
    };
    Arrays.setAll(rates, i -> rates[i].over(time));
    return rates;
  }
}
