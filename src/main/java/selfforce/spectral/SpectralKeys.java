package selfforce.spectral;

import java.util.List;
import selfforce.core.Key;

/** The keys that only the spectral engine reads. */
public final class SpectralKeys {
  public static final Key<Key.Reals> INTERFACES =
      Key.reals("spectral.interfaces", 1, 1e9)
          .in("M")
          .byDefault(
              "on hyperboloidal slices, even on the grid; else the orbit, the source's end, and some between")
          .meaning(
              "The radii at which shells meet. On Kerr-Schild slices the last starts the hyperboloidal shell.");
  public static final Key<Key.Reals> SHARES =
      Key.reals("spectral.shares", 1e-3, 1e6)
          .byDefault(
              "equal, but less far inside the orbit and more where the waves or the source need more")
          .meaning("The proportions in which the shells share grid.radial_points.");
  public static final Key<Double> DAMPING =
      Key.real("spectral.damping", 0, 10)
          .in("1/M")
          .byDefault(0.1)
          .meaning("The rate at which violations of the first-order constraint decay.");
  public static final Key<Double> FILTER =
      Key.real("spectral.filter", 0, 100)
          .in("1/M")
          .byDefault("5 times spectral.damping, the most that is allowed")
          .meaning("The rate at which each shell's highest radial mode decays; 0 for no filter.");
  public static final Key<Double> OVERSAMPLING =
      Key.real("spectral.oversampling", 1, 8)
          .byDefault("2, or 1.5 for a moving source of order 9 or more")
          .meaning("How many times more latitudes and longitudes the source is transformed on.");
  public static final Key<Double> SOURCE_INTERVAL =
      Key.real("spectral.source_interval", 1e-3, MovingSource.MAX_INTERVAL)
          .in("M")
          .byDefault("from the charge's speed and grid.angular_points")
          .meaning(
              "Kerr-Schild slices: the time between transforms of a source that does not rotate rigidly.");

  static final List<Key<?>> KEYS =
      List.of(INTERFACES, SHARES, DAMPING, FILTER, OVERSAMPLING, SOURCE_INTERVAL);

  private SpectralKeys() {}
}
