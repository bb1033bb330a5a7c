package selfforce.analysis;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.analysis.differentiation.DerivativeStructure;
import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.apache.commons.math3.ode.nonstiff.DormandPrince853Integrator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import selfforce.files.AtomicFiles;
import selfforce.orbit.Asymptote;
import selfforce.orbit.ChargeState;
import selfforce.orbit.Passage;
import selfforce.report.MadeUpRun;

/**
 * A made-up force on a fly-by, against the direct integration of the forced orbit in
 * Boyer-Lindquist coordinates, from and to a far greater radius.
 */
class ScatteringTest {
  private static final String KERR =
      """
      black_hole.spin = 0.9
      orbit.speed = 0.4
      orbit.impact_parameter = 14
      orbit.cos_inclination = 0.6
      """;

  @TempDir Path folder;

  /** The gradient of 1/r² + 3 cos²θ/r³, which is conservative, and a drag, which is dissipative. */
  private static double[] force(double r, double theta, double[] u, double field, double drag) {
    double cos = Math.cos(theta);
    double fall = Math.pow(r, -3) / (1 + 3 / r);
    return new double[] {
      3 * drag * fall,
      -field * (2 + 9 * cos * cos / r) / (r * r * r) - drag * fall * u[1],
      -6 * field * cos * Math.sin(theta) / (r * r * r) - drag * fall * u[2],
      -2 * drag * fall * u[3],
      0
    };
  }

  private static double[] force(ChargeState state) {
    return force(state.radius(), state.direction().theta(), state.velocityDown(), 1, 1);
  }

  private Passage passage(String keys, double start) {
    Path path = folder.resolve("from-" + start);
    return (Passage) MadeUpRun.in(path, keys + "orbit.start_radius = " + start).read().orbit();
  }

  private Findings analyzed(String keys, double start, double shareOfPassage) {
    Passage orbit = passage(keys, start);
    Path path = folder.resolve("from-" + start);
    double end = shareOfPassage * orbit.duration();
    double[] times =
        DoubleStream.iterate(0, t -> t < end, t -> t + orbit.crossingTime(t) / 30).toArray();
    List<ChargeState> states = Arrays.stream(times).mapToObj(orbit::state).toList();
    write(path, "self-force.dat F_t F_r F_theta F_phi psi_R", times, states, it -> force(it));
    write(path, "orbit.dat u_t_up", times, states, it -> new double[] {it.timeRate()});
    write(
        path,
        "flux.dat step energy_horizon energy_infinity angular_momentum_horizon angular_momentum_infinity",
        times,
        states,
        it -> new double[] {0, 0, force(it)[0] / it.timeRate(), -force(it)[3] / it.timeRate(), 0});
    RunRecord run = new RunRecord(path);
    return Analysis.onItsGrid(run, run.end());
  }

  @Test
  void aPlungesWorkLeavesOutTheForceThatTheGridDoesNotResolve() {
    MadeUpRun made = MadeUpRun.in(folder, "black_hole.spin = 0.95\norbit.energy = 1.03");
    Passage orbit = (Passage) made.read().orbit();
    int end = (int) orbit.closestTime() + 3;
    double lost = orbit.closestTime() + 1;
    double edge = 2 * (1 + Math.sqrt(1 - 0.95 * 0.95));
    made.summary("outcome: 'plunged'")
        .series(
            "self-force.dat",
            "F_t F_r F_theta F_phi psi_R",
            end,
            t -> new double[] {t < lost ? 1 : 1e6, 0, 0, 0, 0})
        .series("orbit.dat", "r u_t_up", end, t -> new double[] {edge + 0.3 * (lost - 1 - t), 1})
        .series("flux.dat", "energy_infinity angular_momentum_infinity", end, _ -> new double[2]);
    Findings found = Analysis.onItsGrid(made.read(), end);
    double span = orbit.closestTime() - Math.ceil(orbit.settledTime());
    assertEquals(span, found.value("plunge.work"), 1e-3);
    assertEquals(edge, found.value("plunge.least_radius"), 1e-5);
  }

  private static void write(
      Path path, String head, double[] t, List<ChargeState> at, Function<ChargeState, double[]> f) {
    String file = head.substring(0, head.indexOf(' '));
    StringBuilder text = new StringBuilder("# t" + head.substring(file.length()) + "\n");
    for (int i = 0; i < t.length; i++) {
      text.append(t[i]);
      text.append(Arrays.stream(f.apply(at.get(i))).mapToObj(v -> " " + v).collect(joining()));
      text.append('\n');
    }
    AtomicFiles.write(path.resolve(file), text.toString());
  }

  /** The last r, the θ and φ at infinity, and u_t, u_r, u_θ and u_φ, in a time s with dτ = r ds. */
  private static double[] integrate(Passage orbit, double field, double drag) {
    ChargeState first = orbit.state(0);
    double a = first.hole().spin();
    double[] u = first.velocityDown();
    double phi = -Asymptote.of(first, -1).direction().getAlpha();
    double[] y = {first.radius(), first.direction().theta(), phi, u[0], u[1], u[2], u[3]};
    var equations =
        new FirstOrderDifferentialEquations() {
          @Override
          public int getDimension() {
            return 7;
          }

          @Override
          public void computeDerivatives(double s, double[] x, double[] rates) {
            double[] slope = hamiltonian(a, x);
            double[] f = force(x[0], x[1], Arrays.copyOfRange(x, 3, 7), field, drag);
            double along = f[0] * slope[3] + f[1] * slope[4] + f[2] * slope[5] + f[3] * slope[6];
            for (int i = 0; i < 3; i++) {
              rates[i] = x[0] * slope[4 + i];
            }
            for (int i = 0; i < 4; i++) {
              double free = i == 1 || i == 2 ? -slope[i - 1] : 0;
              rates[3 + i] = x[0] * (free + f[i] + x[3 + i] * along);
            }
          }
        };
    var integrator = new DormandPrince853Integrator(0, 10, 1e-12, 1e-12);
    while (y[4] < 0 || y[0] < first.radius()) {
      integrator.integrate(equations, 0, y, 2, y);
    }
    // The rest of the way is straight.
    y[2] += y[6] / (y[0] * y[4] * Math.pow(Math.sin(y[1]), 2));
    y[1] += y[5] / (y[0] * y[4]);
    return y;
  }

  /** The gradient of g^ab u_a u_b/2. */
  private static double[] hamiltonian(double a, double[] at) {
    DerivativeStructure[] x = new DerivativeStructure[7];
    Arrays.setAll(x, i -> new DerivativeStructure(7, 1, i, at[i]));
    DerivativeStructure square = x[0].pow(2).add(a * a);
    DerivativeStructure delta = square.subtract(x[0].multiply(2));
    DerivativeStructure sin = x[1].sin();
    DerivativeStructure sum =
        delta
            .multiply(x[4].pow(2))
            .add(x[5].pow(2))
            .add(x[6].divide(sin).add(x[3].multiply(sin).multiply(a)).pow(2))
            .subtract(square.multiply(x[3]).add(x[6].multiply(a)).pow(2).divide(delta));
    DerivativeStructure sigma = square.subtract(sin.pow(2).multiply(a * a));
    return Arrays.copyOfRange(sum.divide(sigma).divide(2).getAllDerivatives(), 1, 8);
  }

  private static double[] direction(double[] y) {
    return new double[] {
      Math.sin(y[1]) * Math.cos(y[2]), Math.sin(y[1]) * Math.sin(y[2]), Math.cos(y[1])
    };
  }

  private static void assertCovered(double expected, Findings found, String name, double bar) {
    assertEquals(expected, found.value(name), found.error(name) + bar / 10, name);
    assertTrue(found.error(name) < bar, name + " +- " + found.error(name));
  }

  @Test
  void theAngleAndItsCorrectionsOnTheEquator() {
    String keys = "orbit.speed = 0.2\norbit.impact_parameter = 21\n";
    Findings found = analyzed(keys, 400, 1);
    assertEquals(5.257367388, found.value("scattering.angle"), 1e-9);
    Passage far = passage(keys, 5e4);
    double h = 1e-4;
    double conservative = (integrate(far, h, 0)[2] - integrate(far, -h, 0)[2]) / (2 * h);
    double[] more = integrate(far, 0, h / 10);
    double[] less = integrate(far, 0, -h / 10);
    double dissipative = (more[2] - less[2]) / (h / 5);
    double bar = 1e-4 * Math.abs(dissipative);
    assertCovered(conservative, found, "scattering.conservative", bar);
    assertCovered(dissipative, found, "scattering.dissipative", bar);
    assertCovered(conservative + dissipative, found, "scattering.correction", bar);

    // Unlike a field's force, this one changes the mass, and with it the specific energy.
    double lost = (more[3] - less[3]) / (h / 5);
    double energy = far.constants().energy();
    double mass = found.value("scattering.mass_change");
    double work = found.value("scattering.work") - mass / energy;
    assertEquals(lost, work + energy * mass, 1e-4 * work);
    assertEquals(work, found.value("scattering.energy_radiated"), 1e-4 * work);
  }

  @Test
  void theDirectionAndItsChangesOffTheEquator() {
    Findings found = analyzed(KERR, 600, 1);
    Passage far = passage(KERR, 5e4);
    double h = 2e-5;
    for (String part : List.of("conservative", "dissipative")) {
      double field = part.equals("conservative") ? h : 0;
      double[] more = direction(integrate(far, field, h - field));
      double[] less = direction(integrate(far, -field, field - h));
      for (int i = 0; i < 3; i++) {
        String axis = "." + Deflection.AXES.get(i);
        double middle = (more[i] + less[i]) / 2;
        assertEquals(middle, found.value("scattering.direction_out" + axis), 3e-5);
        double change = (more[i] - less[i]) / (2 * h);
        assertCovered(change, found, "scattering.direction_change_" + part + axis, 2e-4);
      }
    }
  }

  /** The rate is that of b/(r + b) on the way out, with a transient that grows up to the start. */
  @Test
  void aSlowTailIsExtrapolatedFromWhereTheTransientIsStillSmall() {
    Passage orbit = passage("orbit.speed = 0.5\norbit.impact_parameter = 12\n", 1500);
    DoubleFunction<double[]> rate =
        t -> {
          ChargeState state = orbit.state(t);
          double r = state.radius();
          double outward = Math.max(0, state.velocityUp()[1] / state.timeRate());
          double spoilt = 1 + 3 * Math.pow(Math.sin(Math.PI * r / 1500), 6);
          return new double[] {outward * spoilt * 12 / ((r + 12) * (r + 12))};
        };
    var integrals = new PassageIntegrals(orbit, orbit.settledTime(), orbit.duration(), 0, rate);
    PassageIntegrals.Integral found = integrals.get(0, PassageIntegrals.Tail.SLOW);
    assertEquals(12 / (orbit.minRadius() + 12), found.value(), found.error());
    assertTrue(found.error() < 1e-2 * found.value(), found.toString());
  }

  @Test
  void aGeodesicThatNeverEscapesIsRefused() {
    ChargeState first = passage(KERR, 102).state(0);
    double[] broken = {-1.1, Double.NaN, 1, 5};
    assertThrows(
        IllegalArgumentException.class,
        () -> Asymptote.of(first.hole(), 102, first.direction(), broken, 1));
  }

  @Test
  void withoutSpinAnInclinedOrRetrogradeFlyByHasTheSameAngle() {
    for (String x : List.of("0.3", "-1")) {
      String keys = "orbit.speed = 0.2\norbit.impact_parameter = 21\norbit.polar_phase = 1\n";
      var deflection = new Deflection(passage(keys + "orbit.cos_inclination = " + x + "\n", 90));
      assertEquals(5.257367388, deflection.angle(), 1e-9);
    }
  }

  @Test
  void slowAndParabolicFlyBysHaveAnAngle() {
    double newtonian = 2 * Math.atan(1 / (1000 * 0.01 * 0.01));
    var slow = new Deflection(passage("orbit.speed = 0.01\norbit.impact_parameter = 1000\n", 900));
    assertEquals(newtonian + 6 * Math.PI / 100, slow.angle(), 0.02);
    var parabolic = new Deflection(passage("orbit.energy = 1\norbit.angular_momentum = 50\n", 9e3));
    assertEquals(Math.PI + 6 * Math.PI / 2500, parabolic.angle(), 1e-4);
  }

  @Test
  void whatOneRunCannotGiveIsLeftOutAndSaid() {
    Findings skew = analyzed(KERR + "orbit.polar_phase = 1\n", 100, 1);
    assertTrue(Double.isFinite(skew.value("scattering.correction")));
    assertTrue(skew.number("scattering.conservative").isEmpty());
    assertTrue(skew.notes().toString().contains("mirror image"));
    Findings cut = analyzed(KERR, 101, 0.52);
    assertEquals(Double.NaN, cut.number("scattering.work").orElseThrow().value());
    assertTrue(cut.warnings().toString().contains("time.end"));
  }
}
