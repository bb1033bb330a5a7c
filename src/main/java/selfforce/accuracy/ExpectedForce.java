package selfforce.accuracy;

import selfforce.orbit.ChargeState;
import selfforce.orbit.CircularOrbit;
import selfforce.orbit.Orbit;
import selfforce.orbit.Passage;
import selfforce.spacetime.Kerr;

/**
 * The size of the force before it is computed, to about a factor of two. It only weighs errors, and
 * takes any orbit for the circle through its closest point.
 */
final class ExpectedForce {
  /**
   * F_r r²/Ω² on a slow circle. Its weak-field series, of Hikida and others 2005, grows only as the
   * logarithm of the radius.
   */
  private static final double RADIAL = 1.2;

  private ExpectedForce() {}

  /** A charge at rest, whose force vanishes, is given that of the nearest stable circle. */
  static ForceSize of(Kerr hole, Orbit orbit) {
    if (orbit.maxAngularSpeed() == 0) {
      double radius = Math.max(orbit.maxRadius(), innermostStableRadius(hole.spin()));
      return of(hole, CircularOrbit.geodesic(hole, radius));
    }
    double r = orbit.minRadius();
    double omega = orbit.maxAngularSpeed();
    double boost = StrictMath.pow(lorentzFactor(orbit.state(0)), 2);
    // A fly-by is bent far less than a circle at its speed would be.
    double acceleration =
        orbit instanceof Passage ? Math.min(r * omega * omega, 1 / (r * r)) : r * omega * omega;
    // Larmor's formula for a scalar charge, and the size of the dipole's flux through the horizon.
    double outward = StrictMath.pow(acceleration * boost, 2) / 3;
    double inward =
        omega * (2 * hole.horizon() * omega + Math.abs(hole.spin())) / (3 * r * r * r * r);
    double time = (outward + inward) * hole.delta(r) / (r * r);
    double radial = RADIAL * omega * omega / (r * r);
    if (hole.spin() != 0) {
      // Spin can cancel much of F_r. On a circle it is then judged together with F_t.
      radial =
          orbit.scales().nearlyCircular() ? Math.max(time, radial) : uncancelled(orbit) * radial;
    }
    var circle = new ForceSize(time, radial, time / omega);
    // A fast charge feels a third of the rate of change of its acceleration, which is about γ³v/r³.
    double jerk = boost * Math.sqrt(boost) * omega / (3 * r * r);
    return orbit instanceof Passage
        ? circle.max(new ForceSize(r * omega * jerk / 2, jerk / 2, r * jerk))
        : circle;
  }

  /**
   * A low guess at the share of F_r that spin leaves. On a prograde orbit that is mostly the
   * dissipative part, which grows with the eccentricity.
   */
  private static double uncancelled(Orbit orbit) {
    ChargeState charge = orbit.state(0);
    double e = (orbit.maxRadius() - orbit.minRadius()) / (orbit.maxRadius() + orbit.minRadius());
    boolean prograde = charge.hole().spin() * charge.angularMomentum() > 0;
    return prograde ? Math.min(1, 0.35 + e) / 2 : 0.5;
  }

  /** Against an observer with no angular momentum; exact at a turning point on the equator. */
  static double lorentzFactor(ChargeState charge) {
    double r = charge.radius();
    double a = charge.hole().spin();
    double lapse = Math.sqrt(charge.hole().delta(r) / (r * r + a * a * (1 + 2 / r)));
    return Math.max(1, lapse * charge.timeRate());
  }

  /** From Bardeen, Press and Teukolsky 1972. */
  private static double innermostStableRadius(double a) {
    double z1 = 1 + StrictMath.cbrt(1 - a * a) * (StrictMath.cbrt(1 + a) + StrictMath.cbrt(1 - a));
    double z2 = Math.sqrt(3 * a * a + z1 * z1);
    return 3 + z2 - Math.signum(a) * Math.sqrt(Math.max(0, 3 - z1) * (3 + z1 + 2 * z2));
  }
}
