package selfforce.multiblock.kernel;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static selfforce.multiblock.kernel.Patch.DAMPING;
import static selfforce.multiblock.kernel.VectorStencils.LANES;
import static selfforce.multiblock.kernel.VectorStencils.WIDTH;

import selfforce.engine.Stage;
import selfforce.multiblock.grid.CubedSphere.LineGeometry;

/**
 * {@link PlainLineKernels} on the Vector API. Each loop is a small method of its own with no helper
 * calls: a vector that crosses a call which the compiler does not inline is silently boxed.
 */
final class VectorLineKernels implements LineKernels {
  @Override
  public void sum(
      Stencil stencil, double[] f, int at, double[] start, double[] out, int to, int count) {
    VectorStencils.sum(stencil, f, at, start, out, to, count);
  }

  @Override
  public void close(Closure closure, double[] f, int at, double[] out, int lines, int stride) {
    VectorStencils.close(closure, f, at, out, lines, stride);
  }

  @Override
  public void fluxes(Patch p, int i, int j, int skip, int count, double[] out, int to, int gap) {
    LineGeometry line = p.geometry(i, j);
    int at = p.line(i, j) + skip;
    if (p.spinSquared == 0) {
      staticFluxes(p, line, at, skip, count, out, to, gap);
    } else {
      // Two loops, each small enough to compile whole. The first leaves the drag in F^b's place.
      spinningRadial(p, line, at, skip, count, out, to, gap);
      spinningAngular(p, line, at, skip, count, out, to + gap, to + 2 * gap);
    }
  }

  private static void staticFluxes(
      Patch p, LineGeometry line, int at, int c, int count, double[] out, int to, int gap) {
    double[] chi = p.u[Patch.CHI];
    double[] momentum = p.u[Patch.MOMENTUM];
    double[] alongA = p.u[Patch.PHI_A];
    double[] alongB = p.u[Patch.PHI_B];
    double[] alongS = p.u[Patch.PHI_S];
    var damping = broadcast(LANES, DAMPING);
    var aa = broadcast(LANES, line.aa());
    var ab = broadcast(LANES, line.ab());
    var bb = broadcast(LANES, line.bb());
    for (int k = 0; k < count; k += WIDTH) {
      var phiA = fromArray(LANES, alongA, at + k);
      var phiB = fromArray(LANES, alongB, at + k);
      var phiS = fromArray(LANES, alongS, at + k);
      var ts = fromArray(LANES, p.ts, c + k);
      var angular = fromArray(LANES, p.angular, c + k);
      var chiDot =
          ts.fma(phiS, fromArray(LANES, momentum, at + k))
              .mul(fromArray(LANES, p.inverseTt, c + k));
      fromArray(LANES, chi, at + k).fma(damping, chiDot).intoArray(out, to + k);
      phiA.fma(aa, phiB.mul(ab)).mul(angular).intoArray(out, to + gap + k);
      phiA.fma(ab, phiB.mul(bb)).mul(angular).intoArray(out, to + 2 * gap + k);
      ts.fma(chiDot, fromArray(LANES, p.ss, c + k).mul(phiS)).intoArray(out, to + 3 * gap + k);
    }
  }

  private static void spinningRadial(
      Patch p, LineGeometry line, int at, int c, int count, double[] out, int to, int gap) {
    double[][] u = p.u;
    var spinA = broadcast(LANES, line.spinA());
    var spinB = broadcast(LANES, line.spinB());
    var bulge = broadcast(LANES, p.spinSquared * line.sinSquared());
    var damping = broadcast(LANES, DAMPING);
    var minusOne = broadcast(LANES, -1.0);
    for (int k = 0; k < count; k += WIDTH) {
      var phiS = fromArray(LANES, u[Patch.PHI_S], at + k);
      var phiPhi =
          fromArray(LANES, u[Patch.PHI_A], at + k)
              .fma(spinA, fromArray(LANES, u[Patch.PHI_B], at + k).mul(spinB));
      var ts = fromArray(LANES, p.ts, c + k);
      var tPhi = fromArray(LANES, p.tPhi, c + k);
      var sPhi = fromArray(LANES, p.sPhi, c + k);
      var inverseTt =
          minusOne.div(
              fromArray(LANES, p.angular, c + k).fma(bulge, fromArray(LANES, p.tt, c + k)));
      var chiDot =
          tPhi.fma(phiPhi, ts.fma(phiS, fromArray(LANES, u[Patch.MOMENTUM], at + k)))
              .mul(inverseTt);
      fromArray(LANES, u[Patch.CHI], at + k).fma(damping, chiDot).intoArray(out, to + k);
      tPhi.fma(chiDot, sPhi.mul(phiS)).intoArray(out, to + 2 * gap + k);
      sPhi.fma(phiPhi, ts.fma(chiDot, fromArray(LANES, p.ss, c + k).mul(phiS)))
          .intoArray(out, to + 3 * gap + k);
    }
  }

  private static void spinningAngular(
      Patch p, LineGeometry line, int at, int c, int count, double[] out, int toA, int toB) {
    var area = broadcast(LANES, line.area());
    var spinA = broadcast(LANES, line.spinA());
    var spinB = broadcast(LANES, line.spinB());
    var aa = broadcast(LANES, line.aa());
    var ab = broadcast(LANES, line.ab());
    var bb = broadcast(LANES, line.bb());
    for (int k = 0; k < count; k += WIDTH) {
      var phiA = fromArray(LANES, p.u[Patch.PHI_A], at + k);
      var phiB = fromArray(LANES, p.u[Patch.PHI_B], at + k);
      var angular = fromArray(LANES, p.angular, c + k);
      var drag = fromArray(LANES, out, toB + k).mul(area);
      drag.fma(spinA, phiA.fma(aa, phiB.mul(ab)).mul(angular)).intoArray(out, toA + k);
      drag.fma(spinB, phiA.fma(ab, phiB.mul(bb)).mul(angular)).intoArray(out, toB + k);
    }
  }

  @Override
  public void advanceDamped(
      Patch p, int field, int at, int count, double[] drive, int from, Stage stage) {
    double[] u = p.u[field];
    double[] du = p.du[field];
    var damping = broadcast(LANES, -DAMPING);
    var a = broadcast(LANES, stage.a());
    var b = broadcast(LANES, stage.b());
    for (int k = 0; k < count; k += WIDTH) {
      var value = fromArray(LANES, u, at + k);
      var change =
          fromArray(LANES, du, at + k)
              .fma(a, value.fma(damping, fromArray(LANES, drive, from + k)));
      change.intoArray(du, at + k);
      change.fma(b, value).intoArray(u, at + k);
    }
  }

  /** In one loop the stencil's arithmetic hides some of the wait for the field's memory. */
  @Override
  public void advanceGradient(
      Patch p, int field, int line, int count, Stencil s, int at, Scratch scratch, Stage stage) {
    switch (s.weights().length) {
      case 8 -> gradient8(s, scratch.planes, at, p.u[field], p.du[field], line, count, stage);
      case 12 -> gradient12(s, scratch.planes, at, p.u[field], p.du[field], line, count, stage);
      default -> LineKernels.super.advanceGradient(p, field, line, count, s, at, scratch, stage);
    }
  }

  private static void gradient8(
      Stencil s, double[] f, int at, double[] u, double[] du, int line, int count, Stage stage) {
    double[] w = s.weights();
    int[] o = s.offsets();
    var w0 = broadcast(LANES, w[0]);
    var w1 = broadcast(LANES, w[1]);
    var w2 = broadcast(LANES, w[2]);
    var w3 = broadcast(LANES, w[3]);
    var w4 = broadcast(LANES, w[4]);
    var w5 = broadcast(LANES, w[5]);
    var w6 = broadcast(LANES, w[6]);
    var w7 = broadcast(LANES, w[7]);
    int o0 = at + o[0];
    int o1 = at + o[1];
    int o2 = at + o[2];
    int o3 = at + o[3];
    int o4 = at + o[4];
    int o5 = at + o[5];
    int o6 = at + o[6];
    int o7 = at + o[7];
    var damping = broadcast(LANES, -DAMPING);
    var a = broadcast(LANES, stage.a());
    var b = broadcast(LANES, stage.b());
    for (int k = 0; k < count; k += WIDTH) {
      var sum = fromArray(LANES, f, o0 + k).mul(w0);
      sum = fromArray(LANES, f, o1 + k).fma(w1, sum);
      sum = fromArray(LANES, f, o2 + k).fma(w2, sum);
      sum = fromArray(LANES, f, o3 + k).fma(w3, sum);
      sum = fromArray(LANES, f, o4 + k).fma(w4, sum);
      sum = fromArray(LANES, f, o5 + k).fma(w5, sum);
      sum = fromArray(LANES, f, o6 + k).fma(w6, sum);
      sum = fromArray(LANES, f, o7 + k).fma(w7, sum);
      var value = fromArray(LANES, u, line + k);
      var change = fromArray(LANES, du, line + k).fma(a, value.fma(damping, sum));
      change.intoArray(du, line + k);
      change.fma(b, value).intoArray(u, line + k);
    }
  }

  private static void gradient12(
      Stencil s, double[] f, int at, double[] u, double[] du, int line, int count, Stage stage) {
    double[] w = s.weights();
    int[] o = s.offsets();
    var w0 = broadcast(LANES, w[0]);
    var w1 = broadcast(LANES, w[1]);
    var w2 = broadcast(LANES, w[2]);
    var w3 = broadcast(LANES, w[3]);
    var w4 = broadcast(LANES, w[4]);
    var w5 = broadcast(LANES, w[5]);
    var w6 = broadcast(LANES, w[6]);
    var w7 = broadcast(LANES, w[7]);
    var w8 = broadcast(LANES, w[8]);
    var w9 = broadcast(LANES, w[9]);
    var w10 = broadcast(LANES, w[10]);
    var w11 = broadcast(LANES, w[11]);
    int o0 = at + o[0];
    int o1 = at + o[1];
    int o2 = at + o[2];
    int o3 = at + o[3];
    int o4 = at + o[4];
    int o5 = at + o[5];
    int o6 = at + o[6];
    int o7 = at + o[7];
    int o8 = at + o[8];
    int o9 = at + o[9];
    int o10 = at + o[10];
    int o11 = at + o[11];
    var damping = broadcast(LANES, -DAMPING);
    var a = broadcast(LANES, stage.a());
    var b = broadcast(LANES, stage.b());
    for (int k = 0; k < count; k += WIDTH) {
      var sum = fromArray(LANES, f, o0 + k).mul(w0);
      sum = fromArray(LANES, f, o1 + k).fma(w1, sum);
      sum = fromArray(LANES, f, o2 + k).fma(w2, sum);
      sum = fromArray(LANES, f, o3 + k).fma(w3, sum);
      sum = fromArray(LANES, f, o4 + k).fma(w4, sum);
      sum = fromArray(LANES, f, o5 + k).fma(w5, sum);
      sum = fromArray(LANES, f, o6 + k).fma(w6, sum);
      sum = fromArray(LANES, f, o7 + k).fma(w7, sum);
      sum = fromArray(LANES, f, o8 + k).fma(w8, sum);
      sum = fromArray(LANES, f, o9 + k).fma(w9, sum);
      sum = fromArray(LANES, f, o10 + k).fma(w10, sum);
      sum = fromArray(LANES, f, o11 + k).fma(w11, sum);
      var value = fromArray(LANES, u, line + k);
      var change = fromArray(LANES, du, line + k).fma(a, value.fma(damping, sum));
      change.intoArray(du, line + k);
      change.fma(b, value).intoArray(u, line + k);
    }
  }

  @Override
  public void advanceChiAndMomentum(
      Patch p, int at, Scratch scratch, int from, int rho, double area, Stage stage) {
    double[] chi = p.u[Patch.CHI];
    double[] u = p.u[Patch.MOMENTUM];
    double[] du = p.du[Patch.MOMENTUM];
    double[] dChi = p.du[Patch.CHI];
    var damping = broadcast(LANES, -DAMPING);
    var perArea = broadcast(LANES, 1 / area);
    var a = broadcast(LANES, stage.a());
    var b = broadcast(LANES, stage.b());
    for (int k = 0; k < p.length; k += WIDTH) {
      var divergence =
          fromArray(LANES, scratch.second, from + k)
              .fma(perArea, fromArray(LANES, scratch.first, from + k));
      var value = fromArray(LANES, chi, at + k);
      var rate = value.fma(fromArray(LANES, p.minusPotential, k), divergence);
      var chiChange =
          fromArray(LANES, dChi, at + k)
              .fma(a, value.fma(damping, fromArray(LANES, scratch.planes, rho + k)));
      chiChange.intoArray(dChi, at + k);
      chiChange.fma(b, value).intoArray(chi, at + k);
      var change = fromArray(LANES, du, at + k).fma(a, rate);
      change.intoArray(du, at + k);
      change.fma(b, fromArray(LANES, u, at + k)).intoArray(u, at + k);
    }
  }
}
