package selfforce.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.analysis.solvers.UnivariateSolverUtils;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import selfforce.numerics.Direction;
import selfforce.observe.Force.Component;
import selfforce.observe.Observers;
import selfforce.orbit.Asymptote;
import selfforce.orbit.ConstantsOfMotion;
import selfforce.orbit.OrbitalElements;
import selfforce.orbit.Orbits;
import selfforce.orbit.Outcome;
import selfforce.orbit.Passage;
import selfforce.output.Summary;
import selfforce.spacetime.Kerr;

/** A fly-by or a plunge, on its geodesic or under its own force. */
final class PassageAnalysis {
  private final RunRecord run;
  private final Passage passage;
  private final Findings into;
  private final boolean withGrid;

  /** The relative error of what the force does: the grid's, and that of a start at a finite r. */
  private final double share;

  PassageAnalysis(RunRecord run, Passage passage, boolean withGrid, Findings into) {
    this.run = run;
    this.passage = passage;
    this.withGrid = withGrid;
    this.into = into;
    double reach = passage.state(passage.settledTime()).radius() / passage.minRadius();
    share = (withGrid ? GridErrors.of(run, Double.NaN).samples() : 0) + 2 / (reach * reach);
  }

  void analyze() {
    ConstantsOfMotion first = passage.constants();
    into.add(Quantity.exact("orbit.energy", first.energy(), "", "E = -u_t, at the start"));
    into.add(Quantity.exact("orbit.angular_momentum", first.angularMomentum(), "M", "L = u_phi"));
    into.add(Quantity.exact("orbit.carter", first.carter(), "M^2", "Carter's constant Q"));
    Optional<Outcome> outcome = run.summary().map(Summary::outcome);
    outcome.ifPresent(it -> into.note(it.sentence()));
    if (!run.inspiral() && !passage.plunges()) {
      new Scattering(run, passage, into).analyze(withGrid);
      return;
    }
    if (withGrid) {
      into.note(GridErrors.ASSUMED);
    }
    if (outcome.isEmpty()) {
      into.warn("The charge has not yet scattered, been captured or plunged. Resume the run.");
    } else if (outcome.get() == Outcome.PLUNGED) {
      addPlunge();
    } else {
      addEscape(outcome.get());
    }
  }

  /** The horizon's flux diverges as a point charge crosses, so there is no balance to give. */
  private void addPlunge() {
    addWork();
    Sampled energy = run.signal(Observers.FLUX, "energy_infinity");
    addTotal("energy_infinity", energy, energy.end(), "", "The energy radiated to infinity");
    Sampled momentum = run.signal(Observers.FLUX, "angular_momentum_infinity");
    addTotal(
        "angular_momentum_infinity",
        momentum,
        momentum.end(),
        "M",
        "The angular momentum radiated there");
    if (run.inspiral()) {
      into.warn(
          "Under its own force the charge fades away outside the horizon, which can double the last"
              + " burst, and the errors leave that out. For the burst, run without orbit.coupling.");
    }
    if (run.summary().map(Summary::status).orElseThrow() != Summary.Status.COMPLETE) {
      into.warn("The hole has not rung down yet, so some radiation is missing. Resume the run.");
    }
  }

  /** Inside the radius that the grid was made for, the samples may have no correct digit. */
  private void addWork() {
    Sampled rate = run.work(Component.T);
    Sampled radius = run.position("r").between(rate.start(), rate.end());
    double edge = passage.minRadius();
    double[] t = radius.times();
    int inside = (int) radius.stream().takeWhile(r -> r > edge).count();
    double end = rate.end();
    if (inside > 0 && inside < t.length) {
      end = UnivariateSolverUtils.solve(time -> radius.at(time) - edge, t[inside - 1], t[inside]);
      rate = rate.between(rate.start(), t[inside]);
    }
    addTotal("work", rate, end, "", "The energy that the force took down to least_radius");
    into.add(
        Quantity.exact(
            "plunge.least_radius", radius.at(end), "M", "Further in the force is not resolved"));
  }

  private void addTotal(String name, Sampled rate, double end, String unit, String meaning) {
    Sampled settled = rate.between(passage.settledTime(), rate.end());
    double total = settled.integral(settled.clock()).at(end);
    double size = settled.map(Math::abs).integral(settled.clock()).at(end);
    into.add(Quantity.measured("plunge." + name, total, share * size, unit, meaning));
  }

  /** From the geodesic through the last row. */
  private void addEscape(Outcome outcome) {
    Kerr hole = run.hole();
    double r = last(Observers.ORBIT, "r");
    Direction n = Direction.ofAngles(last(Observers.ORBIT, "theta"), last(Observers.ORBIT, "phi"));
    double speed = hole.sigma(r, n) * last(Observers.VELOCITY, "dr_dtau");
    var end =
        new ConstantsOfMotion(
            hole,
            last(Observers.ORBIT, "energy"),
            last(Observers.ORBIT, "angular_momentum"),
            last(Observers.VELOCITY, "carter"));
    addFinal("energy", Observers.ORBIT, "");
    addFinal("angular_momentum", Observers.ORBIT, "M");
    addFinal("carter", Observers.VELOCITY, "M^2");
    addFinal("mass", Observers.ORBIT, "");
    if (outcome == Outcome.CAPTURED) {
      OrbitalElements.through(end, r, speed).ifPresent(this::addElements);
    } else if (!passage.plunges()) {
      double polar = hole.sigma(r, n) * last(Observers.VELOCITY, "dtheta_dtau");
      double[] down = {-end.energy(), speed / hole.delta(r), polar, end.angularMomentum()};
      addDeflection(Asymptote.of(hole, r, n, down, 1).direction());
    }
  }

  private void addFinal(String column, String file, String unit) {
    Sampled signal = run.signal(file, column);
    double swing = signal.map(value -> value - signal.values()[0]).peak();
    into.add(
        Quantity.measured(
            "final." + column, last(file, column), share * swing, unit, "When the run ended"));
  }

  private void addElements(OrbitalElements bound) {
    double p = bound.semiLatusRectum();
    double e = bound.eccentricity();
    double ofP = 2 * into.error("final.angular_momentum") * Math.sqrt(p);
    double ofE = into.error("final.energy") * p / e + (1 - e * e) * ofP / (2 * e * p);
    into.add(Quantity.measured("final.semi_latus_rectum", p, ofP, "M", "Of the bound orbit"));
    into.add(Quantity.measured("final.eccentricity", e, ofE, "", "Of the bound orbit"));
  }

  private void addDeflection(Vector3D outgoing) {
    double[] theta = run.signal(Observers.ORBIT, "theta").values();
    double[] phi = run.signal(Observers.ORBIT, "phi").values();
    List<Vector3D> path = new ArrayList<>();
    for (int i = 0; i < theta.length; i++) {
      path.add(Asymptote.vector(Direction.ofAngles(theta[i], phi[i])));
    }
    path.add(outgoing);
    var geodesic = new Deflection(passage);
    geodesic.addGeodesic(into);
    double angle = geodesic.angle(path);
    double coupling = run.config().value(Orbits.COUPLING).orElseThrow();
    double change = (angle - geodesic.angle()) / coupling;
    double error = share * Math.abs(change);
    into.add(
        Quantity.measured(
            "scattering.deflection", angle, error * coupling, "", "The charge's own"));
    into.add(
        Quantity.measured(
            "scattering.correction",
            change,
            error,
            "",
            "The two angles' difference over the coupling"));
  }

  /** One series of a live run may be a row ahead of the other. */
  private double last(String file, String column) {
    double end =
        Math.min(
            run.signal(Observers.ORBIT, "r").end(), run.signal(Observers.VELOCITY, "carter").end());
    return run.signal(file, column).at(end);
  }
}
