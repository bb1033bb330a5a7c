package selfforce.spectral;

import selfforce.defaults.ShellRules;
import selfforce.orbit.Passage;
import selfforce.problem.Problem;
import selfforce.spacetime.HyperboloidalShell;
import selfforce.spacetime.SliceShell;
import selfforce.spacetime.WaveOperator;

/** A range of radii with its points, which are rows {@code first} onward of the grid. */
record Shell(SliceShell slices, int first, LobattoBasis basis) {
  /** Even at coupling 1, its own force moves a fly-by's periapsis little from here outward. */
  private static final double SAFE_PERIAPSIS = 10;

  /** Kerr-Schild slices have Chebyshev's points, as their checkpoints do. */
  Shell(SliceShell slices, int first, int size) {
    this(
        slices,
        first,
        slices instanceof HyperboloidalShell
            ? LobattoBasis.legendre(size)
            : LobattoBasis.chebyshev(size));
  }

  /** Whether the field is known to have only low degrees well inside the orbit. */
  static boolean mayDropDegrees(Problem problem) {
    boolean staysOut =
        !problem.scales().plunges()
            || Passage.of(problem.orbit())
                .filter(it -> it.minRadius() > SAFE_PERIAPSIS)
                .isPresent();
    return problem.slices().isPresent() && problem.forcing().isPresent() && staysOut;
  }

  /**
   * The greatest degree that it evolves, of those up to {@code most}. Higher ones are zero in it,
   * and leave the next shell through its inner end. They are too small to matter here, but they
   * would shorten the time step, and with spin they could grow.
   */
  int maxDegree(Problem problem, int most) {
    return mayDropDegrees(problem)
        ? ShellRules.degreeInside(slices.outer(), problem.scales(), problem.accuracy(), most)
        : most;
  }

  int size() {
    return basis.size();
  }

  /** One past the last row. */
  int end() {
    return first + size();
  }

  double radius(int point) {
    return point == size() - 1 ? slices.outer() : slices.radius((1 + basis.node(point)) / 2);
  }

  /** The largest eigenvalue of light's passage along the radius. */
  double radialRate() {
    double speed = 0;
    for (int i = 0; i < size(); i++) {
      double r = radius(i);
      speed = Math.max(speed, Math.max(slices.outgoingSpeed(r), slices.ingoingSpeed(r)));
    }
    return speed * (basis.advectionRate() * 2 / slices.width());
  }

  /** An estimate of the largest eigenvalue of the evolution of the harmonics up to a degree. */
  double fastestRate(int maxDegree) {
    if (slices instanceof HyperboloidalShell tilted) {
      double angular = 0;
      for (int i = 0; i < size(); i++) {
        double r = radius(i);
        WaveOperator g = tilted.operator(r);
        double inertia = -tilted.meanTimeTime(r);
        double drag = Math.abs(g.tPhi()) / inertia;
        angular = Math.max(angular, drag + Math.sqrt(drag * drag + g.angular() / inertia));
      }
      return StrictMath.hypot(radialRate(), (maxDegree + 1) * angular);
    }
    double radial = basis.advectionRate() * 2 / slices.width();
    double inner = slices.inner();
    double potential = (maxDegree * (maxDegree + 1.0) + 2 / inner) / (inner * (inner + 2));
    return Math.sqrt(radial * radial + potential);
  }
}
