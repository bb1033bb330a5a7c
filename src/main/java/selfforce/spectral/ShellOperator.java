package selfforce.spectral;

import org.jspecify.annotations.Nullable;
import selfforce.problem.Problem;
import selfforce.spacetime.HyperboloidalShell;

/**
 * The matrices and coefficients of {@link Tile}'s equations in one shell, the same for all modes.
 */
final class ShellOperator {
  final Shell shell;
  final int first;
  final int size;

  final StripMatrix derivative;
  final StripMatrix highestModes;
  final StripMatrix filter;
  final double[] outgoingSpeed;
  final double[] ingoingSpeed;

  /** With {@link #curvature}, −V/2N = l(l + 1) · barrier + curvature. */
  final double[] barrier;

  final double[] curvature;

  /** l(l + 1) for the greatest degree that the shell evolves. */
  final double greatestEigenvalue;

  final double halfDamping;

  /** Null without spin. */
  final @Nullable SpinOperator spin;

  ShellOperator(
      Shell shell, Problem problem, int maxDegree, double damping, double filterStrength) {
    int held = shell.maxDegree(problem, maxDegree);
    greatestEigenvalue = held * (held + 1.0);
    this.shell = shell;
    first = shell.first();
    size = shell.size();
    LobattoBasis basis = shell.basis();
    derivative = new StripMatrix(basis.derivative(), 2 / shell.slices().width());
    highestModes = new StripMatrix(basis.highestCoefficients(), 1);
    filter = new StripMatrix(basis.filter(filterStrength), 1);
    outgoingSpeed = new double[size];
    ingoingSpeed = new double[size];
    barrier = new double[size];
    curvature = new double[size];
    halfDamping = damping / 2;
    double a = problem.hole().spin();
    for (int i = 0; i < size; i++) {
      double r = shell.radius(i);
      outgoingSpeed[i] = shell.slices().outgoingSpeed(r);
      ingoingSpeed[i] = shell.slices().ingoingSpeed(r);
      barrier[i] = -shell.slices().jacobianOverRadiusSquared(r) / 2 / shell.slices().norm(r);
      curvature[i] = barrier[i] * 2 / r * (1 - a * a / r);
    }
    spin =
        a != 0 && shell.slices() instanceof HyperboloidalShell tilted
            ? new SpinOperator(shell, tilted, problem.accuracy())
            : null;
  }
}
