package selfforce.mpi;

/** What a rank is doing, and how many messages it has completed. */
record Pulse(Activity activity, long messages) {
  enum Activity {
    WORKING,
    WAITING,
    /** In work that may take any time. */
    EXCUSED
  }
}
