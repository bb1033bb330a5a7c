package selfforce.validation;

import java.util.Locale;

/** One line of the table: a measured number and the range that it must lie in. */
record Measure(String quantity, double value, double least, double most) {
  static Measure atMost(String quantity, double value, double most) {
    return new Measure(quantity, value, Double.NEGATIVE_INFINITY, most);
  }

  static Measure atLeast(String quantity, double value, double least) {
    return new Measure(quantity, value, least, Double.POSITIVE_INFINITY);
  }

  static Measure relative(String quantity, double value, double exact, double tolerance) {
    return atMost(quantity, Math.abs(value / exact - 1), tolerance);
  }

  boolean passes() {
    return value >= least && value <= most;
  }

  /** Fails a test unless it passes. */
  void require(String subject) {
    if (!passes()) {
      throw new AssertionError(subject + ": " + quantity + " is " + value + ", not " + target());
    }
  }

  String target() {
    return Double.isInfinite(most) ? ">= " + show(least) : "<= " + show(most);
  }

  static String show(double number) {
    return String.format(
        Locale.ROOT, Math.abs(number) >= 0.1 && Math.abs(number) < 1e4 ? "%.2f" : "%.1e", number);
  }
}
