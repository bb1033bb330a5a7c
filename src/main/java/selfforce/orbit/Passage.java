package selfforce.orbit;

import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.analysis.polynomials.PolynomialFunction;
import selfforce.defaults.PassageRules;
import selfforce.defaults.Scales;
import selfforce.numerics.GaussLegendre;
import selfforce.spacetime.Kerr;

/**
 * A geodesic that passes the hole once: a fly-by, or a plunge. It starts at its greatest radius,
 * heading in. It is integrated along a fixed grid of times, so the state at a time does not depend
 * on what was asked before.
 */
public final class Passage implements Orbit {
  private static final GaussLegendre RULE = new GaussLegendre(128);

  /**
   * A plunging charge fades between these shares of the way from the outer horizon to the inner
   * one. So it fades unseen, which matters since most of its radiation leaves just before.
   */
  private static final double FIRST_DEPTH = 0.05;

  private static final double LAST_DEPTH = 0.55;

  private final ConstantsOfMotion constants;
  private final Motion motion;
  private final double startRadius;
  private final boolean plunges;
  private final double minRadius;
  private final double closestTime;
  private final double duration;
  private final double angularSpeed;
  private final NavigableMap<Double, ChargeState> samples = new TreeMap<>();
  private Fade fade = Fade.NONE;

  /**
   * @param startRadius where the radial potential is not negative
   * @param polarPhase q_θ at the start. Without it the charge heads north across the equator at
   *     periapsis, or at the horizon if it plunges
   */
  Passage(ConstantsOfMotion constants, double startRadius, Optional<Double> polarPhase) {
    this.constants = constants;
    this.startRadius = startRadius;
    Kerr hole = constants.hole();
    motion = new Motion(hole);
    OptionalDouble periapsis = constants.periapsisBelow(startRadius);
    plunges = periapsis.isEmpty();
    minRadius = periapsis.orElse(Math.min(plungeRadius(hole), 0.8 * startRadius));
    double speed = -Math.sqrt(Math.max(0, constants.radialPotential().value(startRadius)));
    double psi = equatorial() ? 0 : polarAngle(polarPhase, periapsis.orElse(hole.horizon()));
    samples.put(0.0, ChargeState.of(constants, startRadius, speed, psi));
    if (plunges) {
      closestTime = timeAt(minRadius);
      duration = timeAt(Fade.edge(hole));
      double gap = hole.horizon() - hole.innerHorizon();
      double hidden = timeAt(hole.horizon() - FIRST_DEPTH * gap);
      fade = new Fade(hidden, timeAt(hole.horizon() - LAST_DEPTH * gap) - hidden);
    } else {
      closestTime = firstTime(0, ChargeState::radialSpeed);
      duration = firstTime(closestTime, state -> state.radius() - startRadius);
    }
    angularSpeed = 1 / crossingTime(closestTime);
  }

  /** The grid resolves a plunge down to here, and the force cannot be trusted further in. */
  static double plungeRadius(Kerr hole) {
    return 2 * hole.horizon();
  }

  /** ψ at the start, where cos θ = sin ι cos ψ. */
  private double polarAngle(Optional<Double> phase, double closest) {
    double sin = StrictMath.sin(constants.inclination());
    var mino = new CosineSeries(c -> 1 / constants.polarRate(sin * c));
    return mino.inverse(
        phase.orElseGet(() -> MinoPhases.DEFAULT.polar() - minoTimeTo(closest) / mino.mean()));
  }

  /** ∫ dr/√R, with 1/r linear in the sine of an angle, since R may vanish at either end. */
  private double minoTimeTo(double radius) {
    PolynomialFunction potential = constants.radialPotential();
    double half = (1 / radius - 1 / startRadius) / 2;
    double sum = 0;
    for (int i = 0; i < RULE.size(); i++) {
      double angle = Math.PI / 2 * RULE.node(i);
      double r = 1 / (1 / startRadius + half * (1 + StrictMath.sin(angle)));
      sum += RULE.weight(i) * StrictMath.cos(angle) * r * r / Math.sqrt(potential.value(r));
    }
    return Math.PI / 2 * half * sum;
  }

  private double timeAt(double radius) {
    return firstTime(0, state -> radius - state.radius());
  }

  /** When a function of the state next turns positive. */
  private double firstTime(double from, ToDoubleFunction<ChargeState> function) {
    double before = from;
    double after = from;
    ChargeState state = state(from);
    while (!(function.applyAsDouble(state) > 0)) {
      before = after;
      after += Motion.STEP_PER_RADIUS * state.radius();
      state = state(after);
    }
    return Roots.between(time -> function.applyAsDouble(state(time)), before, after);
  }

  /** Once its field has faded, a plunging charge stays where it is. */
  @Override
  public ChargeState state(double time) {
    ChargeState.requireFinite(time);
    double t = Math.min(time, fade.end());
    Map.Entry<Double, ChargeState> nearest;
    synchronized (samples) {
      while (t < samples.firstKey() - step(samples.firstEntry())) {
        extend(samples.firstEntry(), -1);
      }
      while (t > samples.lastKey() + step(samples.lastEntry())) {
        extend(samples.lastEntry(), 1);
      }
      nearest = t > 0 ? samples.lowerEntry(t) : samples.higherEntry(t);
      nearest = Objects.requireNonNull(t == 0 ? samples.floorEntry(0.0) : nearest);
    }
    return motion.advance(nearest.getValue(), t - nearest.getKey());
  }

  private static double step(Map.Entry<Double, ChargeState> sample) {
    return Motion.STEP_PER_RADIUS * sample.getValue().radius();
  }

  private void extend(Map.Entry<Double, ChargeState> end, int sense) {
    double step = sense * step(end);
    samples.put(end.getKey() + step, motion.advance(end.getValue(), step));
  }

  @Override
  public double[][] series(double time, int degree) {
    return motion.positionSeries(state(time), degree);
  }

  /** The passage that an orbit follows until a force acts on it, if it is one. */
  public static Optional<Passage> of(Orbit orbit) {
    return orbit.unforced() instanceof Passage passage ? Optional.of(passage) : Optional.empty();
  }

  public ConstantsOfMotion constants() {
    return constants;
  }

  public boolean plunges() {
    return plunges;
  }

  /** When the charge reaches {@link #minRadius}. */
  public double closestTime() {
    return closestTime;
  }

  /** When it is back at the radius of its start, or is about to cross the horizon. */
  public double duration() {
    return duration;
  }

  /** The time over which the source is switched on by default. */
  public double rampTime() {
    return PassageRules.RAMP * closestTime;
  }

  /** From when on the force is trusted. */
  public double settledTime() {
    return PassageRules.SETTLED * closestTime;
  }

  /** Whether the charge is no further out than it was at the {@link #settledTime}. */
  public boolean trusted(double time) {
    return state(time).radius() <= state(settledTime()).radius();
  }

  /** The time in which the charge moves by its own radius, or would fall by about as much. */
  public double crossingTime(double time) {
    return crossingTime(this, time);
  }

  /** The same on a path that began as this one. */
  public double crossingTime(Worldline path, double time) {
    double[][] x = path.series(time, 1);
    double r = constants.hole().radius(x[0][0], x[1][0], x[2][0]);
    double square = x[0][1] * x[0][1] + x[1][1] * x[1][1] + x[2][1] * x[2][1];
    return r / Math.sqrt(Math.max(square, 0.5 / r));
  }

  /** On the way in, the time at which a fly-by has the radius that it has now; and the reverse. */
  public double mirrorTime(double time) {
    Kerr hole = constants.hole();
    double shift = hole.timeShift(state(time).radius()) - hole.timeShift(minRadius);
    return 2 * (closestTime + shift) - time;
  }

  /** A generous bound on the time at which the {@link Outcome} under a force is known. */
  double latestOutcome(double coupling) {
    // Larmor's formula at periapsis, for the time of ten revolutions there.
    double loss = coupling * 10 * period() / (3 * StrictMath.pow(minRadius, 4));
    boolean mayStall = !plunges && loss > (constants.energy() - 1) / 2;
    // It may rise to the radius of its start and fall from there, each in 1.11 r^(3/2).
    double stalled = mayStall ? 2.4 * startRadius * Math.sqrt(startRadius) : 0;
    return (plunges ? 2.5 : 1.5) * duration + stalled;
  }

  @Override
  public Scales scales() {
    return new Scales(
        minRadius,
        startRadius,
        period(),
        period(),
        angularSpeed,
        duration - settledTime(),
        false,
        plunges);
  }

  @Override
  public double minRadius() {
    return minRadius;
  }

  @Override
  public double maxRadius() {
    return startRadius;
  }

  /** That of a circle through the closest point, at the speed there. */
  @Override
  public double period() {
    return 2 * Math.PI / angularSpeed;
  }

  @Override
  public double averagingPeriod() {
    return duration;
  }

  @Override
  public double longestDuration() {
    return plunges ? duration : Double.POSITIVE_INFINITY;
  }

  @Override
  public Fade fade() {
    return fade;
  }

  @Override
  public double maxAngularSpeed() {
    return angularSpeed;
  }

  @Override
  public OptionalDouble rigidRotation() {
    return OptionalDouble.empty();
  }

  @Override
  public boolean equatorial() {
    return constants.carter() == 0;
  }
}
