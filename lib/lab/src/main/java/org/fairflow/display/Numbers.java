package org.fairflow.display;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers as people read them, the same in every locale. */
public final class Numbers {
  private Numbers() {}

  /**
   * Formats a number for reading: {@code 0.3333}, {@code 1024}, {@code 250,000}, {@code 1.23e-7}.
   * Four significant digits are shown, or three beside an exponent. NaN is a dash.
   */
  public static String format(double value) {
    if (Double.isNaN(value)) {
      return "–";
    } else if (Double.isInfinite(value)) {
      return value > 0 ? "∞" : "-∞";
    }
    double size = Math.abs(value);
    if (size >= 1000 && size < (value == Math.rint(value) ? 1e9 : 1e6)) {
      return whole(Math.round(value));
    } else if (size == 0 || (size >= 1e-3 && size < 1000)) {
      return rounded(value, 4).toPlainString();
    }
    BigDecimal rounded = rounded(value, 3);
    int exponent = rounded.precision() - rounded.scale() - 1;
    return rounded.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
  }

  /** For tight places: two or three significant digits, or all of a whole part. */
  static String brief(double value) {
    boolean small = Math.abs(value) < 10 || Math.abs(value) >= 1e9;
    return format(
        Double.isFinite(value) && small
            ? rounded(value, Math.abs(value) >= 1 ? 3 : 2).doubleValue()
            : Math.rint(value));
  }

  static String whole(long value) {
    return String.format(Locale.ROOT, value > -10_000 && value < 10_000 ? "%d" : "%,d", value);
  }

  private static BigDecimal rounded(double value, int digits) {
    return BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
  }
}
