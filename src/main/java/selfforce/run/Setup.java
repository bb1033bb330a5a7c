package selfforce.run;

import java.nio.file.Path;
import java.util.List;
import selfforce.config.Config;
import selfforce.core.Key;
import selfforce.core.Settings;
import selfforce.engine.EngineDesign;
import selfforce.engine.Problem;

/**
 * A configuration, resolved and checked: the problem, the engine's design and the schedule. It
 * holds no grid. Its orbit and observers evolve, so each rank of a run needs its own.
 */
public final class Setup {
  private final Config given;
  private final Settings settings;
  private final Problem problem;
  private final EngineDesign design;
  private final Schedule schedule;

  Setup(Config given) {
    this.given = given;
    settings = given.settings();
    problem = problem(settings);
    design = design(settings, problem);
    schedule = Schedule.from(settings, Schedule.defaultEnd(problem), design.timeStep());
    refuseUnreadKeys();
  }

  /** Reads a file, then applies overrides of the form {@code section.key=value}. */
  public static Setup load(Path file, List<String> overrides) {
    return new Setup(Overrides.apply(Config.read(file, RunKeys.CATALOG), overrides));
  }

  /** Changes the keys as they were given, so that the defaults follow. */
  public Setup with(List<String> overrides) {
    return new Setup(Overrides.apply(given, overrides));
  }

  private static Problem problem(Settings settings) {
    throw settings.refusal(RunKeys.ENGINE, "no source is built in");
  }

  private static EngineDesign design(Settings settings, Problem problem) {
    throw settings.refusal(RunKeys.ENGINE, "no engine is built in for " + problem);
  }

  private void refuseUnreadKeys() {
    for (Key<?> key : settings.unread()) {
      throw settings.refusal(key, "does not apply to this run; remove it");
    }
  }

  public Settings settings() {
    return settings;
  }

  public Problem problem() {
    return problem;
  }

  public EngineDesign design() {
    return design;
  }

  public Schedule schedule() {
    return schedule;
  }

  public double endTime() {
    return schedule.endTime();
  }

  /** The step at which the run is complete. */
  public long steps() {
    return schedule.steps();
  }

  Config resolved() {
    return Config.resolvedFrom(settings);
  }

  /** Every resolved key. Running this text repeats the run, bit for bit. */
  public String toml() {
    return "# Every key of this run, defaults included. Running this file repeats it.\n\n"
        + resolved().toml();
  }

  /** Only the keys that were given. */
  public String givenToml() {
    return given.toml();
  }
}
