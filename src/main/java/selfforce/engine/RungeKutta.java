package selfforce.engine;

/** The five-stage, fourth-order, low-storage scheme of Carpenter and Kennedy (1994). */
public final class RungeKutta {
  public static final int STAGES = 5;

  /** The scheme is stable for λ·dt up to this size on the imaginary axis. */
  public static final double IMAGINARY_LIMIT = 3.34;

  private static final double[] KEEP = {
    0,
    -567301805773.0 / 1357537059087.0,
    -2404267990393.0 / 2016746695238.0,
    -3550918686646.0 / 2091501179385.0,
    -1275806237668.0 / 842570457699.0
  };
  private static final double[] ADVANCE = {
    1432997174477.0 / 9575080441755.0,
    5161836677717.0 / 13612068292357.0,
    1720146321549.0 / 2090206949498.0,
    3134564353537.0 / 4481467310338.0,
    2277821191437.0 / 14882151754819.0
  };
  private static final double[] TIME = {
    0,
    1432997174477.0 / 9575080441755.0,
    2526269341429.0 / 6820363962896.0,
    2006345519317.0 / 3224310063776.0,
    2802321613138.0 / 2924317926251.0
  };

  private RungeKutta() {}

  /** A stage of the step that starts at the time step · dt. */
  public static Stage stage(long step, int index, double dt) {
    return new Stage(((double) step + TIME[index]) * dt, KEEP[index], ADVANCE[index] * dt);
  }
}
