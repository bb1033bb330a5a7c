package selfforce.orbit;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** The value that a refusal offers: four digits, rounded toward the allowed side of a bound. */
final class Nearest {
  private Nearest() {}

  static double above(double bound) {
    return new BigDecimal(bound).round(new MathContext(4, RoundingMode.CEILING)).doubleValue();
  }

  static double below(double bound) {
    return -above(-bound);
  }

  static String offer(double value) {
    return "; the nearest allowed value is "
        + BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }
}
