package selfforce.multiblock;

import static selfforce.multiblock.kernel.Scratch.FLUX;
import static selfforce.multiblock.kernel.Scratch.RHO;

import java.util.List;
import java.util.function.IntFunction;
import selfforce.engine.Stage;
import selfforce.multiblock.grid.Grid;
import selfforce.multiblock.kernel.LineKernels;
import selfforce.multiblock.kernel.Patch;
import selfforce.multiblock.kernel.PatchOperator;
import selfforce.multiblock.kernel.PlaneIndex;
import selfforce.multiblock.kernel.Scratch;
import selfforce.multiblock.partition.Halos;
import selfforce.multiblock.partition.Transfer;
import selfforce.multiblock.source.SourceKnots;
import selfforce.parallel.Box;
import selfforce.parallel.Exchange;
import selfforce.parallel.IndexRange;

/**
 * One Runge-Kutta stage on one patch, in sweeps over its planes. It takes the derivatives of the
 * equations in {@code PlainLineKernels}, which does their arithmetic at each point.
 */
final class PatchStage {
  /**
   * A sweep over some of the patch's lines.
   *
   * @param planes the planes in which it advances any line
   * @param loaded for a plane, the strips whose fluxes it finds from the patch's fields
   * @param advanced for a plane, the strips that it advances
   * @param read the fluxes that it takes from elsewhere
   * @param saved the fluxes that it leaves for a later sweep
   */
  record LineSweep(
      IndexRange planes,
      IntFunction<List<IndexRange>> loaded,
      IntFunction<List<IndexRange>> advanced,
      Halos read,
      Halos saved) {}

  private final Patch patch;
  private final Box box;
  private final LineKernels kernels;
  private final PlaneIndex ring;
  private final PatchOperator derivative;
  private final SourceKnots source;

  /** The outer boundary's penalty per unit of flux, or 0 if the patch has none. */
  private final double boundaryPenalty;

  private final double outflow;

  PatchStage(Grid grid, Patch patch, LineKernels kernels, SourceKnots source) {
    this.patch = patch;
    this.kernels = kernels;
    this.source = source;
    derivative = PatchOperator.derivative(grid, patch.box, kernels);
    box = patch.box;
    ring = PlaneIndex.of(grid, box);
    boolean bounded = box.k1() == grid.radial.size() && !grid.map.reachesInfinity();
    boundaryPenalty = bounded ? 1 / grid.radial.weight(0) : 0;
    outflow = grid.coefficients.getLast().outflow();
  }

  /** Writes ρ and the flux across a transfer's cut or face into its slot. */
  void pack(Transfer transfer, Exchange.Slot slot, Scratch s) {
    Box sent = transfer.box();
    int count = sent.length(2);
    int to = ring.line(RHO, 0, box.j0());
    int flux = ring.line(FLUX + transfer.axis(), 0, box.j0());
    for (int i = sent.i0(); i < sent.i1(); i++) {
      for (int j = sent.j0(); j < sent.j1(); j++) {
        kernels.fluxes(
            patch, i, j, sent.k0() - box.k0(), count, s.planes, to, ring.quantityStride());
        System.arraycopy(
            s.planes, to, slot.data(), slot.offset() + transfer.offset(0, i, j), count);
        System.arraycopy(
            s.planes, flux, slot.data(), slot.offset() + transfer.offset(1, i, j), count);
      }
    }
  }

  /** It calls {@code progress} after each plane. */
  void run(LineSweep sweep, Stage stage, Scratch s, Runnable progress) {
    int next = derivative.firstPlane();
    for (int i = sweep.planes.from(); i < sweep.planes.to(); i++) {
      while (next <= derivative.lastPlane(i)) {
        load(sweep, next++, s);
      }
      for (IndexRange strip : sweep.advanced.apply(i)) {
        advance(i, strip, stage, s);
      }
      progress.run();
    }
  }

  private void load(LineSweep sweep, int i, Scratch s) {
    if (i >= box.i0() && i < box.i1()) {
      for (IndexRange strip : sweep.loaded.apply(i)) {
        for (int j = strip.from(); j < strip.to(); j++) {
          kernels.fluxes(
              patch, i, j, 0, patch.length, s.planes, ring.line(RHO, i, j), ring.quantityStride());
        }
      }
    }
    sweep.read.fill(i, s.planes);
    sweep.saved.save(i, s.planes);
  }

  /** One or two fields at a time, since the prefetcher follows only a few streams. */
  private void advance(int i, IndexRange strip, Stage stage, Scratch s) {
    advanceChiAndMomentum(i, strip, stage, s);
    derivative.alongS(s, RHO, i, strip, s.second);
    // With no radial halos between them, the lines lie in the scratch as they do in the patch.
    int together = patch.stride == ring.lineStride() ? strip.size() : 1;
    int count = together * patch.stride;
    for (int j = strip.from(); j < strip.to(); j += together) {
      kernels.advanceDamped(
          patch,
          Patch.PHI_S,
          patch.line(i, j),
          count,
          s.second,
          derivative.inStrip(strip, j),
          stage);
      derivative.advanceAngular(patch, s, i, new IndexRange(j, j + together), stage);
    }
  }

  private void advanceChiAndMomentum(int i, IndexRange strip, Stage stage, Scratch s) {
    derivative.alongS(s, FLUX + 2, i, strip, s.first);
    source.addTo(s.first, patch.lineIndex(i, strip.from()), strip.size(), ring.lineStride());
    derivative.alongA(s, FLUX, i, strip, s.zeros, s.second);
    derivative.alongB(s, FLUX + 1, true, i, strip, s.second, s.second);
    for (int j = strip.from(); j < strip.to(); j++) {
      int from = derivative.inStrip(strip, j);
      if (boundaryPenalty > 0) {
        int last = patch.length - 1;
        double flux = s.planes[ring.line(FLUX + 2, i, j) + last];
        s.first[from + last] -=
            boundaryPenalty * (flux + outflow * patch.chiDot(i, j, box.k1() - 1));
      }
      kernels.advanceChiAndMomentum(
          patch,
          patch.line(i, j),
          s,
          from,
          ring.line(RHO, i, j),
          patch.geometry(i, j).area(),
          stage);
    }
  }
}
