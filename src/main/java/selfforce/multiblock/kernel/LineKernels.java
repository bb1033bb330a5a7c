package selfforce.multiblock.kernel;

import selfforce.engine.Stage;
import selfforce.numerics.Arithmetic;

/**
 * The loops along a line or a strip of lines, in which a run spends its time. They may run on to
 * the end of a vector. All implementations do the same operations in the same order at each point.
 */
public interface LineKernels {
  static LineKernels of(Arithmetic arithmetic) {
    return arithmetic.vectors()
        ? new VectorLineKernels()
        : new PlainLineKernels(arithmetic.fused());
  }

  /** out[k] = start[k] + Σ weight · f[at + offset + k], with both lines starting at {@code to}. */
  void sum(Stencil stencil, double[] f, int at, double[] start, double[] out, int to, int count);

  /**
   * Sets the closure's rows of some lines of {@code out}, from those that start at {@code f[at]}.
   */
  void close(Closure closure, double[] f, int at, double[] out, int lines, int stride);

  /**
   * ρ and the three fluxes on a line, for {@code count} points from the patch's {@code skip}-th.
   * They go to {@code out[to]}, {@code gap} apart, in the order of {@link Scratch}'s quantities.
   */
  void fluxes(Patch patch, int i, int j, int skip, int count, double[] out, int to, int gap);

  /** Advances {@code count} points of a field u, from {@code at} on, by ∂u/∂τ = drive − γu. */
  void advanceDamped(
      Patch patch, int field, int at, int count, double[] drive, int from, Stage stage);

  /** The same from {@code line} on, with a stencil's sum over the scratch planes as the drive. */
  default void advanceGradient(
      Patch patch, int field, int line, int count, Stencil row, int at, Scratch s, Stage stage) {
    sum(row, s.planes, at, s.zeros, s.first, 0, count);
    advanceDamped(patch, field, line, count, s.first, 0, stage);
  }

  /**
   * Advances a line of χ and P. From the index {@code from} on, the scratch's first strip holds D_s
   * F^s with the source's term, and its second D_A F^A. Its planes hold ρ from the index {@code
   * rho} on.
   */
  void advanceChiAndMomentum(
      Patch patch, int at, Scratch scratch, int from, int rho, double area, Stage stage);
}
