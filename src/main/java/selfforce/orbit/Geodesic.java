package selfforce.orbit;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import selfforce.spacetime.Kerr;

/**
 * A bound geodesic that is eccentric, inclined or both. It is integrated from t = 0 along a fixed
 * ladder of times, so the state at a time does not depend on what was asked before.
 */
public final class Geodesic implements Orbit {
  private final OrbitalElements elements;
  private final Motion motion;
  private final double period;
  private final double averagingPeriod;
  private final List<ChargeState> ladder = new ArrayList<>();

  /** Takes the inclination in degrees. The orbit must be stable; {@link Orbits} checks that. */
  public Geodesic(Kerr hole, double semiLatusRectum, double eccentricity, double inclination) {
    elements =
        new OrbitalElements(hole, semiLatusRectum, eccentricity, Math.toRadians(inclination));
    motion = new Motion(hole);
    if (eccentricity > 0) {
      period = elements.azimuthalPeriod();
      averagingPeriod = elements.radialPeriod();
    } else {
      period = elements.polarPeriod();
      averagingPeriod = period;
    }
    ladder.add(elements.start());
  }

  @Override
  public ChargeState state(double time) {
    double spacing = Motion.STEP_PER_RADIUS * minRadius();
    int rung = Math.toIntExact(Math.max(0, Math.round(time / spacing)));
    ChargeState nearest;
    synchronized (ladder) {
      while (ladder.size() <= rung) {
        ladder.add(motion.advance(ladder.getLast(), spacing));
      }
      nearest = ladder.get(rung);
    }
    return motion.advance(nearest, time - rung * spacing);
  }

  @Override
  public double[][] series(double time, int degree) {
    return motion.positionSeries(state(time), degree);
  }

  @Override
  public double minRadius() {
    return elements.periapsis();
  }

  @Override
  public double maxRadius() {
    return elements.apoapsis();
  }

  @Override
  public double period() {
    return period;
  }

  @Override
  public double averagingPeriod() {
    return averagingPeriod;
  }

  /** The charge is fastest where it starts, at periapsis. */
  @Override
  public double maxAngularSpeed() {
    double[][] x = series(0, 1);
    return Math.sqrt(x[0][1] * x[0][1] + x[1][1] * x[1][1] + x[2][1] * x[2][1]) / minRadius();
  }

  @Override
  public OptionalDouble rigidRotation() {
    return OptionalDouble.empty();
  }

  @Override
  public boolean equatorial() {
    return elements.equatorial();
  }
}
