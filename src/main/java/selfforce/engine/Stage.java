package selfforce.engine;

/**
 * One stage of a low-storage Runge-Kutta step. With f the right-hand side at {@code time}:
 *
 * <pre>du ← keep · du + f(u),    u ← u + advance · du.</pre>
 *
 * <p>{@code advance} includes the time step. {@code keep} is 0 in a step's first stage, so du is no
 * part of the state between steps.
 */
public record Stage(double time, double keep, double advance) {}
