package selfforce.multiblock;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static selfforce.multiblock.Patch.DAMPING;
import static selfforce.multiblock.Patch.ORIGIN;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import selfforce.engine.Stage;
import selfforce.multiblock.CubedSphere.Ray;

/**
 * {@link PlainKernels} on the Vector API. Each loop is a small method of its own with no helper
 * calls: a vector that crosses a call which the compiler does not inline is silently boxed.
 */
final class VectorKernels implements Kernels {
  private static final VectorSpecies<Double> LANES =
      DoubleVector.SPECIES_PREFERRED.length() > Patch.VECTOR
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;
  private static final int WIDTH = LANES.length();

  @Override
  public void sum(
      Stencil stencil, double[] f, int at, double[] start, double[] out, int to, int count) {
    int taps = stencil.weights().length;
    for (int t = 0; t < taps; t += 8) {
      if (taps - t >= 8) {
        sum8(stencil, t, f, at, t == 0 ? start : out, out, to, count);
      } else {
        sum4(stencil, t, f, at, t == 0 ? start : out, out, to, count);
      }
    }
  }

  private static void sum8(
      Stencil s, int t, double[] f, int at, double[] start, double[] out, int to, int count) {
    double[] w = s.weights();
    int[] o = s.offsets();
    var w0 = broadcast(LANES, w[t]);
    var w1 = broadcast(LANES, w[t + 1]);
    var w2 = broadcast(LANES, w[t + 2]);
    var w3 = broadcast(LANES, w[t + 3]);
    var w4 = broadcast(LANES, w[t + 4]);
    var w5 = broadcast(LANES, w[t + 5]);
    var w6 = broadcast(LANES, w[t + 6]);
    var w7 = broadcast(LANES, w[t + 7]);
    int o0 = at + o[t];
    int o1 = at + o[t + 1];
    int o2 = at + o[t + 2];
    int o3 = at + o[t + 3];
    int o4 = at + o[t + 4];
    int o5 = at + o[t + 5];
    int o6 = at + o[t + 6];
    int o7 = at + o[t + 7];
    for (int k = 0; k < count; k += WIDTH) {
      var sum = fromArray(LANES, start, to + k);
      sum = fromArray(LANES, f, o0 + k).fma(w0, sum);
      sum = fromArray(LANES, f, o1 + k).fma(w1, sum);
      sum = fromArray(LANES, f, o2 + k).fma(w2, sum);
      sum = fromArray(LANES, f, o3 + k).fma(w3, sum);
      sum = fromArray(LANES, f, o4 + k).fma(w4, sum);
      sum = fromArray(LANES, f, o5 + k).fma(w5, sum);
      sum = fromArray(LANES, f, o6 + k).fma(w6, sum);
      sum = fromArray(LANES, f, o7 + k).fma(w7, sum);
      sum.intoArray(out, to + k);
    }
  }

  private static void sum4(
      Stencil s, int t, double[] f, int at, double[] start, double[] out, int to, int count) {
    double[] w = s.weights();
    int[] o = s.offsets();
    var w0 = broadcast(LANES, w[t]);
    var w1 = broadcast(LANES, w[t + 1]);
    var w2 = broadcast(LANES, w[t + 2]);
    var w3 = broadcast(LANES, w[t + 3]);
    int o0 = at + o[t];
    int o1 = at + o[t + 1];
    int o2 = at + o[t + 2];
    int o3 = at + o[t + 3];
    for (int k = 0; k < count; k += WIDTH) {
      var sum = fromArray(LANES, start, to + k);
      sum = fromArray(LANES, f, o0 + k).fma(w0, sum);
      sum = fromArray(LANES, f, o1 + k).fma(w1, sum);
      sum = fromArray(LANES, f, o2 + k).fma(w2, sum);
      sum = fromArray(LANES, f, o3 + k).fma(w3, sum);
      sum.intoArray(out, to + k);
    }
  }

  @Override
  public void fluxes(Patch p, int i, int j, int skip, int count, double[] out, int to, int gap) {
    if (p.spinSquared == 0) {
      staticFluxes(p, p.ray(i, j), p.line(i, j) + skip, ORIGIN + skip, count, out, to, gap);
    } else {
      spinningFluxes(p, p.ray(i, j), p.line(i, j) + skip, ORIGIN + skip, count, out, to, gap);
    }
  }

  private static void staticFluxes(
      Patch p, Ray ray, int at, int c, int count, double[] out, int to, int gap) {
    double[] chi = p.u[Patch.CHI];
    double[] momentum = p.u[Patch.MOMENTUM];
    double[] alongA = p.u[Patch.PHI_A];
    double[] alongB = p.u[Patch.PHI_B];
    double[] alongS = p.u[Patch.PHI_S];
    var damping = broadcast(LANES, DAMPING);
    var aa = broadcast(LANES, ray.aa());
    var ab = broadcast(LANES, ray.ab());
    var bb = broadcast(LANES, ray.bb());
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

  /** In two loops, each small enough to compile whole. The first leaves the drag in F^b's place. */
  private static void spinningFluxes(
      Patch p, Ray ray, int at, int c, int count, double[] out, int to, int gap) {
    spinningRadial(p, ray, at, c, count, out, to, gap);
    spinningAngular(p, ray, at, c, count, out, to + gap, to + 2 * gap);
  }

  private static void spinningRadial(
      Patch p, Ray ray, int at, int c, int count, double[] out, int to, int gap) {
    double[][] u = p.u;
    var spinA = broadcast(LANES, ray.spinA());
    var spinB = broadcast(LANES, ray.spinB());
    var bulge = broadcast(LANES, p.spinSquared * ray.sinSquared());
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
      Patch p, Ray ray, int at, int c, int count, double[] out, int toA, int toB) {
    var area = broadcast(LANES, ray.area());
    var spinA = broadcast(LANES, ray.spinA());
    var spinB = broadcast(LANES, ray.spinB());
    var aa = broadcast(LANES, ray.aa());
    var ab = broadcast(LANES, ray.ab());
    var bb = broadcast(LANES, ray.bb());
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
  public void advanceDamped(Patch p, int field, int at, double[] drive, int from, Stage stage) {
    double[] u = p.u[field];
    double[] du = p.du[field];
    var damping = broadcast(LANES, -DAMPING);
    var keep = broadcast(LANES, stage.keep());
    var advance = broadcast(LANES, stage.advance());
    for (int k = 0; k < p.length; k += WIDTH) {
      var value = fromArray(LANES, u, at + k);
      var change =
          fromArray(LANES, du, at + k)
              .fma(keep, value.fma(damping, fromArray(LANES, drive, from + k)));
      change.intoArray(du, at + k);
      change.fma(advance, value).intoArray(u, at + k);
    }
  }

  @Override
  public void advanceMomentum(Patch p, int at, Scratch scratch, double area, Stage stage) {
    double[] chi = p.u[Patch.CHI];
    double[] u = p.u[Patch.MOMENTUM];
    double[] du = p.du[Patch.MOMENTUM];
    var perArea = broadcast(LANES, 1 / area);
    var keep = broadcast(LANES, stage.keep());
    var advance = broadcast(LANES, stage.advance());
    for (int k = 0; k < p.length; k += WIDTH) {
      var divergence =
          fromArray(LANES, scratch.second, ORIGIN + k)
              .fma(perArea, fromArray(LANES, scratch.first, ORIGIN + k));
      var rate =
          fromArray(LANES, chi, at + k).fma(fromArray(LANES, p.potential, ORIGIN + k), divergence);
      var change = fromArray(LANES, du, at + k).fma(keep, rate);
      change.intoArray(du, at + k);
      change.fma(advance, fromArray(LANES, u, at + k)).intoArray(u, at + k);
    }
  }
}
