package selfforce.spectral;

/** Adds up stretches of wall-clock time. */
final class Stopwatch {
  private long started;
  private long nanos;

  void start() {
    started = System.nanoTime();
  }

  void stop() {
    nanos += System.nanoTime() - started;
  }

  void reset() {
    nanos = 0;
  }

  double seconds() {
    return (double) nanos / 1e9;
  }
}
