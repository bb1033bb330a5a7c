package selfforce.spectral;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import selfforce.engine.Stage;

/** Applies the radial operators to a tile. It holds scratch space, so each thread needs its own. */
final class TileOperator {
  /** The slabs that it allocates. */
  static final int SLABS = 6;

  private final ShellOperator[] shells;
  private final SlabKernels kernels;
  private final int rows;
  private final int width;
  private final double[] outFlux;
  private final double[] inFlux;
  private final double[] source;
  private final double[] factors;

  /** With spin: c₊a + c₋b, and two iterates of ∂χ/∂τ. */
  private final double[][] rates;

  TileOperator(List<ShellOperator> shells, SlabKernels kernels, int width) {
    this.width = width;
    factors = new double[width];
    this.shells = shells.toArray(ShellOperator[]::new);
    this.kernels = kernels;
    rows = shells.getLast().shell.end();
    outFlux = SlabKernels.slab(rows, width);
    inFlux = SlabKernels.slab(rows, width);
    source = SlabKernels.slab(rows, width);
    rates = new double[3][SlabKernels.slabLength(shells.getFirst().spin == null ? 0 : rows, width)];
  }

  void stage(Tile tile, int index, Stage stage, @Nullable StageSource forcing) {
    if (stage.a() == 0) {
      for (double[] rate : tile.rates) {
        Arrays.fill(rate, 0);
      }
    }
    if (forcing != null) {
      forcing.fill(source, index);
    }
    for (ShellOperator shell : shells) {
      if (!setFactors(tile, shell, stage.b(), 0)) {
        continue;
      }
      int end = shell.shell.end();
      kernels.localTerms(tile, shell, stage.a(), source, outFlux, inFlux);
      if (shell.spin != null) {
        addSpinTerms(tile, shell, shell.spin);
      }
      kernels.multiplyAdd(shell.derivative, outFlux, tile.outgoingRate, shell.first, width);
      kernels.multiplyAdd(shell.derivative, inFlux, tile.ingoingRate, shell.first, width);

      if (end == rows && Double.isFinite(shell.shell.slices().outer())) {
        // Sommerfeld's condition for this metric is that b keeps its value at the boundary.
        Arrays.fill(tile.ingoingRate, (rows - 1) * width, rows * width, 0);
      }
      for (int field = 0; field < tile.fields.length; field++) {
        kernels.addScaled(factors, tile.rates[field], tile.fields[field], shell.first, end);
      }
    }
    exchange(tile);
  }

  /** Gives each lane one of two factors, and says whether any of them is not zero. */
  private boolean setFactors(Tile tile, ShellOperator shell, double evolved, double dropped) {
    boolean any = false;
    for (int lane = 0; lane < width; lane++) {
      factors[lane] = tile.eigenvalue[lane] <= shell.greatestEigenvalue ? evolved : dropped;
      any |= factors[lane] != 0;
    }
    return any;
  }

  /** Clears the degrees that a shell does not evolve, which its neighbour has written into. */
  void clearDropped(Tile tile) {
    for (int s = 0; s < shells.length && setFactors(tile, shells[s], 0, -1); s++) {
      for (double[] field : tile.fields) {
        kernels.addScaled(factors, field, field, shells[s].first, shells[s].shell.end());
      }
    }
  }

  private void addSpinTerms(Tile tile, ShellOperator shell, SpinOperator spin) {
    kernels.characteristicRate(tile, shell, rates[0]);
    double[] rate = rates[0];
    for (int n = 0; n < spin.iterations; n++) {
      kernels.iterateRate(tile, spin, rates[0], rate, rates[1 + n % 2]);
      rate = rates[1 + n % 2];
    }
    kernels.spinTerms(tile, shell.first, spin, rates[0], rate, outFlux, inFlux);
  }

  void filter(Tile tile) {
    for (ShellOperator shell : shells) {
      for (double[] field : tile.fields) {
        System.arraycopy(field, shell.first * width, outFlux, 0, shell.size * width);
        Arrays.fill(inFlux, 0, shell.filter.columns * width, 0);
        kernels.multiplyAdd(shell.highestModes, outFlux, inFlux, 0, width);
        kernels.multiplyAdd(shell.filter, inFlux, field, shell.first, width);
      }
    }
  }

  /** ∂χ/∂s, in a slab that the next call overwrites. */
  double[] slope(Tile tile) {
    Arrays.fill(inFlux, 0);
    for (ShellOperator shell : shells) {
      System.arraycopy(tile.chi, shell.first * width, outFlux, 0, shell.size * width);
      kernels.multiplyAdd(shell.derivative, outFlux, inFlux, shell.first, width);
    }
    return inFlux;
  }

  /** Finds the characteristic fields of a tile that holds χ and, as its rate, ∂χ/∂t. */
  void split(Tile tile) {
    double[] slope = slope(tile);
    for (ShellOperator shell : shells) {
      for (int i = 0; i < shell.size; i++) {
        double out = shell.outgoingSpeed[i];
        double in = shell.ingoingSpeed[i];
        if (shell.spin != null) {
          int row = (shell.first + i) * width;
          double[] rate = Arrays.copyOfRange(tile.chiRate, row, row + width);
          System.arraycopy(
              tile.coupling.step(-shell.spin.coupling[i], rate, rate), 0, tile.chiRate, row, width);
        }
        for (int at = (shell.first + i) * width, lane = 0; lane < width; at++, lane++) {
          tile.outgoing[at] = (tile.chiRate[at] - in * slope[at]) / (out + in);
          tile.ingoing[at] = (tile.chiRate[at] + out * slope[at]) / (out + in);
        }
      }
    }
    clearDropped(tile);
    exchange(tile);
  }

  /**
   * At each interface a shell takes its incoming field from the shell that the field leaves. χ has
   * no speed, and is copied only so that rounding cannot part its two values.
   */
  private void exchange(Tile tile) {
    for (int s = 1; s < shells.length; s++) {
      int above = shells[s].first * width;
      int below = above - width;
      System.arraycopy(tile.outgoing, below, tile.outgoing, above, width);
      System.arraycopy(tile.ingoing, above, tile.ingoing, below, width);
      System.arraycopy(tile.chi, above, tile.chi, below, width);
    }
  }
}
