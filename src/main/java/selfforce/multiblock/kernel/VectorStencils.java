package selfforce.multiblock.kernel;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The difference operators of {@link VectorLineKernels}. Each number of taps is written out, so
 * that its weights stay in registers.
 */
final class VectorStencils {
  static final VectorSpecies<Double> LANES =
      DoubleVector.SPECIES_PREFERRED.length() > Patch.VECTOR
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;
  static final int WIDTH = LANES.length();

  private VectorStencils() {}

  static void sum(
      Stencil stencil, double[] f, int at, double[] start, double[] out, int to, int count) {
    switch (stencil.weights().length) {
      case 4 -> sum4(stencil, f, at, start, out, to, count);
      case 8 -> sum8(stencil, f, at, start, out, to, count);
      default -> sum12(stencil, f, at, start, out, to, count);
    }
  }

  private static void sum4(
      Stencil s, double[] f, int at, double[] start, double[] out, int to, int count) {
    double[] w = s.weights();
    int[] o = s.offsets();
    var w0 = broadcast(LANES, w[0]);
    var w1 = broadcast(LANES, w[1]);
    var w2 = broadcast(LANES, w[2]);
    var w3 = broadcast(LANES, w[3]);
    int o0 = at + o[0];
    int o1 = at + o[1];
    int o2 = at + o[2];
    int o3 = at + o[3];
    for (int k = 0; k < count; k += WIDTH) {
      var sum = fromArray(LANES, start, to + k);
      sum = fromArray(LANES, f, o0 + k).fma(w0, sum);
      sum = fromArray(LANES, f, o1 + k).fma(w1, sum);
      sum = fromArray(LANES, f, o2 + k).fma(w2, sum);
      sum = fromArray(LANES, f, o3 + k).fma(w3, sum);
      sum.intoArray(out, to + k);
    }
  }

  private static void sum8(
      Stencil s, double[] f, int at, double[] start, double[] out, int to, int count) {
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

  private static void sum12(
      Stencil s, double[] f, int at, double[] start, double[] out, int to, int count) {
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
      sum = fromArray(LANES, f, o8 + k).fma(w8, sum);
      sum = fromArray(LANES, f, o9 + k).fma(w9, sum);
      sum = fromArray(LANES, f, o10 + k).fma(w10, sum);
      sum = fromArray(LANES, f, o11 + k).fma(w11, sum);
      sum.intoArray(out, to + k);
    }
  }

  /** Four lines and two vectors of rows at a time, since each sum must wait for its last term. */
  static void close(Closure closure, double[] f, int at, double[] out, int lines, int stride) {
    int last = (lines - 1) * stride;
    for (int line = 0; line <= last; line += 4 * stride) {
      for (int row = 0; row < Patch.VECTOR; row += 2 * WIDTH) {
        closeFour(closure, row, f, at + closure.firstColumn(), out, line, stride, last);
      }
    }
  }

  private static void closeFour(
      Closure closure, int row, double[] f, int at, double[] out, int l0, int stride, int last) {
    int l1 = Math.min(l0 + stride, last);
    int l2 = Math.min(l1 + stride, last);
    int l3 = Math.min(l2 + stride, last);
    // If one vector holds all the rows, the second repeats it.
    int next = WIDTH % Patch.VECTOR;
    double[] matrix = closure.matrix();
    int columns = closure.columns();
    var zero = DoubleVector.zero(LANES);
    var low0 = zero;
    var low1 = zero;
    var low2 = zero;
    var low3 = zero;
    var high0 = zero;
    var high1 = zero;
    var high2 = zero;
    var high3 = zero;
    for (int c = 0; c < columns; c++) {
      var low = fromArray(LANES, matrix, c * Patch.VECTOR + row);
      var high = fromArray(LANES, matrix, c * Patch.VECTOR + row + next);
      var f0 = broadcast(LANES, f[at + l0 + c]);
      low0 = low.fma(f0, low0);
      high0 = high.fma(f0, high0);
      var f1 = broadcast(LANES, f[at + l1 + c]);
      low1 = low.fma(f1, low1);
      high1 = high.fma(f1, high1);
      var f2 = broadcast(LANES, f[at + l2 + c]);
      low2 = low.fma(f2, low2);
      high2 = high.fma(f2, high2);
      var f3 = broadcast(LANES, f[at + l3 + c]);
      low3 = low.fma(f3, low3);
      high3 = high.fma(f3, high3);
    }
    int to = closure.firstRow() + row;
    low0.intoArray(out, to + l0);
    high0.intoArray(out, to + l0 + next);
    low1.intoArray(out, to + l1);
    high1.intoArray(out, to + l1 + next);
    low2.intoArray(out, to + l2);
    high2.intoArray(out, to + l2 + next);
    low3.intoArray(out, to + l3);
    high3.intoArray(out, to + l3 + next);
  }
}
