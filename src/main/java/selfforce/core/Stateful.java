package selfforce.core;

/**
 * Something small that evolves and so must be checkpointed: an orbit, an observer, a running
 * average. Every rank holds the same values.
 */
public interface Stateful {
  /** The name of its dataset in a checkpoint. */
  String stateName();

  double[] saveState();

  void restoreState(double[] state);
}
