package selfforce.setup;

import java.util.List;
import java.util.stream.Stream;
import selfforce.checkpoint.Checkpoints;
import selfforce.config.Catalog;
import selfforce.config.Config;
import selfforce.core.Key;
import selfforce.core.Settings;
import selfforce.defaults.Accuracy;
import selfforce.engine.EngineKeys;
import selfforce.multiblock.MultiblockDesign;
import selfforce.numerics.Arithmetic;
import selfforce.observe.ObserverOptions;
import selfforce.orbit.Orbits;
import selfforce.output.Snapshots;
import selfforce.problem.InitialData;
import selfforce.problem.Slices;
import selfforce.source.HyperboloidalSources;
import selfforce.source.Sources;
import selfforce.spacetime.Kerr;
import selfforce.spectral.SpectralDesign;

/** The keys that steer a run, and the catalog of every package's keys. */
public final class RunKeys {
  public static final Key<String> ENGINE =
      Key.choice("run.engine", "multiblock", "spectral")
          .byDefault("multiblock")
          .meaning("Finite differences on six blocks, or spectral shells.");
  public static final Key<Double> ACCURACY = Accuracy.KEY;
  public static final Key<Long> WARM_UP_STEPS =
      Key.integer("run.warm_up_steps", 0, Long.MAX_VALUE)
          .byDefault("a quarter to a half of the job's steps, or about 5 s if that is less")
          .meaning("The steps at the start of a job that its timings leave out.")
          .changeableOnResume();
  public static final Key<Boolean> MEASURE_LINK =
      Key.flag("run.measure_link")
          .byDefault(false)
          .meaning(
              "Measure the speeds of the network, the memory and the file system, for scaling studies.")
          .changeableOnResume();
  public static final Key<Double> END =
      Key.real("time.end", 0, 1e7)
          .in("M")
          .byDefault("long enough for the transient to fall below run.accuracy")
          .meaning("The run is complete at the first step that reaches this time.")
          .changeableOnResume();
  public static final Key<Long> MAX_STEPS =
      Key.integer("time.max_steps", 0, Long.MAX_VALUE)
          .byDefault("no limit")
          .meaning("The step at which the run pauses.")
          .changeableOnResume();
  public static final Key<Long> EVERY_STEPS =
      Key.integer("checkpoint.every_steps", 0, Long.MAX_VALUE)
          .byDefault(0)
          .meaning("Checkpoint at each multiple of this many steps; 0 for never.")
          .changeableOnResume();
  public static final Key<Double> EVERY_SECONDS =
      Key.real("checkpoint.every_seconds", 0, 1e7)
          .in("s")
          .byDefault(600)
          .meaning("Checkpoint after this much wall time without one; 0 for never.")
          .changeableOnResume();
  public static final Key<Long> KEEP =
      Key.integer("checkpoint.keep", 1, 1_000_000)
          .byDefault(3)
          .meaning("How many of the newest checkpoints are kept.")
          .changeableOnResume();

  private static final List<Key<?>> KEYS =
      List.of(
          ENGINE,
          ACCURACY,
          WARM_UP_STEPS,
          MEASURE_LINK,
          END,
          MAX_STEPS,
          EVERY_STEPS,
          EVERY_SECONDS,
          KEEP);

  public static final Catalog CATALOG =
      new Catalog(
          Stream.of(
                  Kerr.KEYS,
                  Orbits.KEYS,
                  KEYS,
                  Arithmetic.KEYS,
                  Slices.KEYS,
                  EngineKeys.KEYS,
                  MultiblockDesign.KEYS,
                  SpectralDesign.KEYS,
                  Sources.KEYS,
                  HyperboloidalSources.KEYS,
                  InitialData.KEYS,
                  WarmStart.KEYS,
                  ObserverOptions.KEYS,
                  Checkpoints.KEYS,
                  Snapshots.KEYS)
              .flatMap(List::stream)
              .distinct()
              .toList());

  private RunKeys() {}

  /**
   * The keys that were read, with their values. A key that was given and not read is refused. So is
   * a default outside its key's range, since the run could not read its own record.
   */
  public static Config allRead(Settings settings) {
    Config resolved = Config.resolvedFrom(settings);
    if (!settings.unread().isEmpty()) {
      Key<?> key = settings.unread().getFirst();
      throw settings.refusal(key, "does not apply to this run" + resolved.adviceOnUnused(key));
    }
    settings
        .resolved()
        .forEach(
            (key, value) -> {
              if (!key.accepts(value)) {
                throw settings.refusal(
                    key, "on this orbit the default is out of this key's range; give a value");
              }
            });
    return resolved;
  }
}
