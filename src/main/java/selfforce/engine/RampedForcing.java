package selfforce.engine;

import java.util.Collections;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import selfforce.numerics.Direction;
import selfforce.numerics.SmoothStep;
import selfforce.source.EffectiveSource;

/** The tail-free start: the static field of the source's mean, and the rest ramped in. */
final class RampedForcing implements Forcing, InitialField {
  private static final SmoothStep STEP = new SmoothStep(5);

  private final EffectiveSource source;
  private final double rampTime;
  private final Supplier<StaticMonopole> solver;
  private @Nullable StaticMonopole monopole;

  /** The solver is called at most once, and not by a run that is only planned. */
  RampedForcing(EffectiveSource source, double rampTime, Supplier<StaticMonopole> solver) {
    this.source = source;
    this.rampTime = rampTime;
    this.solver = solver;
  }

  @Override
  public EffectiveSource source() {
    return source;
  }

  @Override
  public double ramp(double time) {
    return time >= rampTime ? 1 : STEP.value(time / rampTime);
  }

  @Override
  public DoubleUnaryOperator mean() {
    return monopole()::mean;
  }

  @Override
  public List<FieldPoint> sample(double radius, List<Direction> directions) {
    return Collections.nCopies(directions.size(), monopole().field(radius));
  }

  private synchronized StaticMonopole monopole() {
    if (monopole == null) {
      monopole = solver.get();
    }
    return monopole;
  }
}
