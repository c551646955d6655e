package org.fairflow.network;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers as messages show them. */
final class Words {
  private Words() {}

  static String count(long count, String noun) {
    return number(count) + " " + noun + (count == 1 ? "" : "s");
  }

  static String number(long value) {
    return String.format(Locale.ROOT, "%,d", value);
  }

  static String number(double value) {
    if (!(Math.abs(value) < 1e15)) {
      return Double.toString(value);
    }
    return value == Math.rint(value)
        ? number((long) value)
        : new BigDecimal(value, new MathContext(7)).stripTrailingZeros().toString();
  }
}
