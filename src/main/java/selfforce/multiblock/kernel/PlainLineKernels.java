package selfforce.multiblock.kernel;

import static selfforce.multiblock.kernel.Patch.DAMPING;

import selfforce.engine.Stage;
import selfforce.multiblock.grid.CubedSphere.LineGeometry;

/**
 * The wave equation as scalar loops. {@link VectorLineKernels} runs the same operations faster.
 *
 * <p>The fields are χ = rψᴿ, its momentum P and its gradient φ_i, with A for the angles a and b and
 * s for the radius. G^μν and V are the coefficients of {@link selfforce.spacetime.WaveOperator},
 * with J = dr/ds. On the unit sphere, w is the area element, h^AB is w times the inverse metric,
 * and R^A is the rotation ∂/∂φ. D_i is the finite-difference derivative, and γ damps the constraint
 * φ_i = D_i χ.
 *
 * <pre>
 * φ_φ = R^A φ_A
 * χ̇   = −(G^τφ φ_φ + G^τs φ_s + P)/G^ττ
 * ρ   = γχ + χ̇
 * F^A = w (G^τφ χ̇ + G^sφ φ_s) R^A + (J/r²) h^AB φ_B
 * F^s = G^sφ φ_φ + G^τs χ̇ + G^ss φ_s
 *
 * ∂χ/∂τ   = −γχ + ρ
 * ∂φ_i/∂τ = −γφ_i + D_i ρ
 * ∂P/∂τ   = −Vχ + D_A F^A/w + D_s F^s − (J/r) ΣS
 * </pre>
 *
 * @param fused whether a product and the sum that follows it are rounded once
 */
record PlainLineKernels(boolean fused) implements LineKernels {
  @Override
  public void sum(
      Stencil stencil, double[] f, int at, double[] start, double[] out, int to, int count) {
    System.arraycopy(start, to, out, to, count);
    for (int t = 0; t < stencil.weights().length; t++) {
      double weight = stencil.weights()[t];
      int from = at + stencil.offsets()[t];
      for (int k = 0; k < count; k++) {
        out[to + k] = fma(f[from + k], weight, out[to + k]);
      }
    }
  }

  @Override
  public void close(Closure closure, double[] f, int at, double[] out, int lines, int stride) {
    for (int line = 0; line < lines * stride; line += stride) {
      int from = at + line + closure.firstColumn();
      for (int row = 0; row < Patch.VECTOR; row++) {
        double sum = 0;
        for (int c = 0; c < closure.columns(); c++) {
          sum = fma(closure.matrix()[c * Patch.VECTOR + row], f[from + c], sum);
        }
        out[line + closure.firstRow() + row] = sum;
      }
    }
  }

  @Override
  public void fluxes(Patch p, int i, int j, int skip, int count, double[] out, int to, int gap) {
    LineGeometry line = p.geometry(i, j);
    for (int n = 0; n < count; n++) {
      int k = skip + n;
      int at = p.line(i, j) + k;
      double chi = p.u[Patch.CHI][at];
      double momentum = p.u[Patch.MOMENTUM][at];
      double phiA = p.u[Patch.PHI_A][at];
      double phiB = p.u[Patch.PHI_B][at];
      double phiS = p.u[Patch.PHI_S][at];

      double tt = fma(p.angular[k], p.spinSquared * line.sinSquared(), p.tt[k]);
      double phiPhi = dot(line.spinA(), phiA, line.spinB(), phiB);
      double chiDot = -1 / tt * dot(p.tPhi[k], phiPhi, p.ts[k], phiS, 1, momentum);
      double drag = line.area() * dot(p.tPhi[k], chiDot, p.sPhi[k], phiS);
      double raisedA = dot(line.aa(), phiA, line.ab(), phiB);
      double raisedB = dot(line.ab(), phiA, line.bb(), phiB);

      double rho = dot(DAMPING, chi, 1, chiDot);
      double fluxA = dot(drag, line.spinA(), p.angular[k], raisedA);
      double fluxB = dot(drag, line.spinB(), p.angular[k], raisedB);
      double fluxS = dot(p.sPhi[k], phiPhi, p.ts[k], chiDot, p.ss[k], phiS);

      out[to + n] = rho;
      out[to + gap + n] = fluxA;
      out[to + 2 * gap + n] = fluxB;
      out[to + 3 * gap + n] = fluxS;
    }
  }

  @Override
  public void advanceDamped(
      Patch p, int field, int at, int count, double[] drive, int from, Stage stage) {
    for (int k = 0; k < count; k++) {
      double rate = dot(-DAMPING, p.u[field][at + k], 1, drive[from + k]);
      advance(p, field, at + k, rate, stage);
    }
  }

  @Override
  public void advanceChiAndMomentum(
      Patch p, int at, Scratch scratch, int from, int rho, double area, Stage stage) {
    for (int k = 0; k < p.length; k++) {
      double chi = p.u[Patch.CHI][at + k];
      double radialAndSource = scratch.first[from + k];
      double angularDivergence = scratch.second[from + k];
      double rate = dot(p.minusPotential[k], chi, 1 / area, angularDivergence, 1, radialAndSource);
      advance(p, Patch.MOMENTUM, at + k, rate, stage);
    }
    advanceDamped(p, Patch.CHI, at, p.length, scratch.planes, rho, stage);
  }

  /** du ← A du + rate, u ← u + B du. */
  private void advance(Patch p, int field, int at, double rate, Stage stage) {
    p.du[field][at] = fma(stage.a(), p.du[field][at], rate);
    p.u[field][at] = fma(stage.b(), p.du[field][at], p.u[field][at]);
  }

  /** ax + by + cz, summed from the right as the vector kernels do. */
  private double dot(double a, double x, double b, double y, double c, double z) {
    return fma(a, x, dot(b, y, c, z));
  }

  private double dot(double a, double x, double b, double y) {
    return fma(a, x, b * y);
  }

  private double fma(double a, double x, double sum) {
    return fused ? Math.fma(a, x, sum) : a * x + sum;
  }
}
