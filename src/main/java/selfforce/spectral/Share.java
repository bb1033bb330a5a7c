package selfforce.spectral;

/** One rank's run of consecutive items, when all ranks share them as evenly as can be. */
record Share(int from, int to) {
  static Share of(int items, int rank, int ranks) {
    return new Share((int) ((long) items * rank / ranks), (int) (items * (rank + 1L) / ranks));
  }

  int size() {
    return to - from;
  }
}
