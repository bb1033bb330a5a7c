package selfforce.spectral;

/** The coefficients of −rS/2 in any stage, for one rank's tiles. */
interface SourceHistory {
  /** Every rank calls this together. */
  void moveTo(StageClock clock);

  /** Adds a tile's coefficients, times a factor; {@code scratch} is a row that it may overwrite. */
  void addTo(double[] slab, int tile, double factor, double[] scratch);
}
