package selfforce.evolution;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import selfforce.comm.Communicator;
import selfforce.core.Stateful;
import selfforce.engine.Engine;
import selfforce.engine.EngineDesign;
import selfforce.engine.Probe;
import selfforce.engine.Stage;
import selfforce.engine.StateScan;
import selfforce.orbit.ChargeClock;
import selfforce.orbit.ChargeState;
import selfforce.orbit.FadePace;
import selfforce.orbit.Inspiral;
import selfforce.orbit.Outcome;
import selfforce.problem.FieldPoint;
import selfforce.problem.InitialField;
import selfforce.problem.Problem;

/**
 * An engine that holds the regular field, a charge, and the clock that they share. {@link #step} is
 * the program's only step loop.
 *
 * <p>Each rank has its own instance, and all call the same methods in the same order. It knows
 * nothing of files or wall time.
 */
public final class Evolution implements AutoCloseable {
  /** The field of a unit charge is of order one, so a value this large means an instability. */
  private static final double RUNAWAY = 1e7;

  private static final int STEPS_PER_SCAN = 32;

  private final Problem problem;
  private final EngineDesign design;
  private final Engine engine;
  private final Communicator ranks;

  /** The orbit, if the force acts on it. A prescribed orbit needs no stepping. */
  private final @Nullable Inspiral selfConsistent;

  private final ChargeClock clock;
  private final Optional<FadePace> fade;

  private long step;

  /** Kerr-Schild time at the charge; NaN until it is asked for. */
  private double time = Double.NaN;

  private @Nullable StateScan scan;

  /**
   * It moves the problem's orbit if that is self-consistent, so nothing else may use that orbit.
   */
  public Evolution(Problem problem, EngineDesign design, Engine engine, Communicator ranks) {
    this.problem = problem;
    this.design = design;
    this.engine = engine;
    this.ranks = ranks;
    clock = problem.clock();
    fade = FadePace.of(problem.orbit(), clock);
    selfConsistent = problem.orbit() instanceof Inspiral inspiral ? inspiral : null;
  }

  /** Starts at t = 0 from the problem's own initial data. */
  public Evolution start() {
    return start(0, problem.initialField());
  }

  /** Starts at a step, from a field given at its time. */
  public Evolution start(long firstStep, InitialField field) {
    engine.initialize(field);
    resumeAt(firstStep);
    forecastOrbit();
    return this;
  }

  /** Sets the clock, once the engine's state and the {@link #stateful} parts have been restored. */
  public void resumeAt(long restoredStep) {
    step = restoredStep;
    time = Double.NaN;
    scan = null;
  }

  /** Advances the field, and a self-consistent orbit with it, by one time step. */
  public void step() {
    double length = design.timeStep();
    int parts = fade.map(it -> it.parts(sliceTime(), length)).orElse(1);
    List<Stage> stages = new ArrayList<>();
    for (int part = 0; part < parts; part++) {
      stages.addAll(design.integrator().stages(step * parts + part, length / parts));
    }
    step(stages);
    forecastOrbit();
  }

  /**
   * Within a step the source and the point where the force is read follow the orbit's forecast. So
   * the field never waits for the orbit, which takes its stages afterwards.
   */
  private void step(List<Stage> stages) {
    Probe probe = engine.probe();
    List<ChargeState> punctures = new ArrayList<>();
    double[] times = new double[stages.size()];
    for (Stage stage : stages) {
      if (selfConsistent != null && selfConsistent.started()) {
        double at = clock.time(stage.time());
        if (selfConsistent.moving(at)) {
          times[punctures.size()] = at;
          punctures.add(selfConsistent.puncture(at));
          probe.record(punctures.getLast().radius(), punctures.getLast().direction());
        }
      }
      engine.stage(stage);
    }
    engine.finishStep(++step);
    time = Double.NaN;
    scan = null;
    if (selfConsistent != null && !punctures.isEmpty()) {
      List<FieldPoint> points = probe.collect();
      // Stage times increase, so the stages in which the force acts are the first.
      for (int n = 0; n < points.size(); n++) {
        Stage stage = stages.get(n);
        FieldAtCharge field = FieldAtCharge.of(punctures.get(n), points.get(n));
        selfConsistent.stage(times[n], stage.a(), stage.b(), field.gradient(), clock);
      }
    }
  }

  private void forecastOrbit() {
    if (selfConsistent != null) {
      selfConsistent.finishStep(time(), design.timeStep() / sliceRate());
    }
  }

  /**
   * Takes equal short steps to a slice time that is no multiple of the time step, and returns their
   * number. The field can then be read, but the clock no longer holds.
   */
  public long finishAt(double end) {
    double from = sliceTime();
    long steps = (long) Math.ceil(Math.abs(end - from) / design.timeStep());
    for (long n = 0; n < steps; n++) {
      step(
          design.integrator().stages(n, (end - from) / (double) steps).stream()
              .map(stage -> new Stage(from + stage.time(), stage.a(), stage.b()))
              .toList());
    }
    return steps;
  }

  /** Throws if the field has blown up. It looks only every few steps, so call it after each. */
  public void checkStability() {
    if (step % STEPS_PER_SCAN == 0) {
      scan();
    }
  }

  /** The hash and the largest value of the present field. It throws if that has blown up. */
  public StateScan scan() {
    if (scan == null) {
      scan = StateScan.of(engine.state(), ranks);
    }
    scan.requireBelow(RUNAWAY, step, time());
    return scan;
  }

  public long stepCount() {
    return step;
  }

  /** The time τ of the present slice, in which the steps are equal. */
  public double sliceTime() {
    return (double) step * design.timeStep();
  }

  /** Kerr-Schild time at the charge. */
  public double time() {
    if (Double.isNaN(time)) {
      time =
          selfConsistent != null && selfConsistent.started()
              ? sliceTime() + clock.lead(selfConsistent.state(0).radius())
              : clock.time(sliceTime());
    }
    return time;
  }

  /** dτ/dt, which is 1 once the charge has fallen in. */
  public double sliceRate() {
    return time() < problem.orbit().fade().end() ? clock.rate(time()) : 1;
  }

  public ChargeState charge() {
    return problem.orbit().state(time());
  }

  /** The regular field where the singular field is centred, which gives the force. */
  public FieldAtCharge fieldAtCharge() {
    return FieldAtCharge.sample(
        engine,
        selfConsistent == null ? charge() : selfConsistent.puncture(clock.time(sliceTime())));
  }

  /**
   * When the charge falls into the hole, and its force ends; beyond all times until it is known.
   */
  public double plungeTime() {
    return Outcome.plungeTime(problem.orbit());
  }

  /** What a checkpoint must hold besides the engine's state. */
  public List<Stateful> stateful() {
    return selfConsistent == null ? List.of() : List.of(selfConsistent);
  }

  public Problem problem() {
    return problem;
  }

  public EngineDesign design() {
    return design;
  }

  public Engine engine() {
    return engine;
  }

  public Communicator ranks() {
    return ranks;
  }

  @Override
  public void close() {
    engine.close();
  }
}
