package selfforce.mpi;

import selfforce.core.Failure;

/** The wording of a lost rank. */
final class Faults {
  private Faults() {}

  static Failure lost(int rank, String how) {
    return new Failure(Failure.Kind.RANK_LOST, "rank " + rank + " " + how);
  }

  /** A {@link Failure} as it is, and anything else as the loss of the rank that threw it. */
  static Failure asFailure(int rank, Throwable fault) {
    if (fault instanceof Failure failure) {
      return failure;
    }
    String how = fault instanceof OutOfMemoryError ? " ran out of memory: " : " failed: ";
    return new Failure(Failure.Kind.RANK_LOST, "rank " + rank + how + fault, fault);
  }
}
