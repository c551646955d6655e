package org.fairflow.display.internal;

import java.util.Arrays;
import org.fairflow.display.Numbers;

/** The middle and the spread of repeated measurements; all NaN when there are none. */
public record Sample(double median, double min, double max) {
  /** Summarizes the values that are not NaN. */
  public static Sample of(double... values) {
    double[] sorted = Arrays.stream(values).filter(v -> !Double.isNaN(v)).sorted().toArray();
    int n = sorted.length;
    return n == 0
        ? new Sample(Double.NaN, Double.NaN, Double.NaN)
        : new Sample(sorted[(n - 1) / 2] / 2 + sorted[n / 2] / 2, sorted[0], sorted[n - 1]);
  }

  /** The median with its range, as in "12 (11–14)". */
  @Override
  public String toString() {
    String low = Numbers.format(min);
    String high = Numbers.format(max);
    return low.equals(high) ? low : Numbers.format(median) + " (" + low + "–" + high + ")";
  }
}
