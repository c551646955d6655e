package org.fairflow.display;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The range of one axis and its labelled ticks. */
record Scale(double min, double max, boolean log, List<Tick> ticks) {
  private static final double MARGIN = 0.04;
  private static final double LARGEST = 1e300;

  /** A labelled place on the axis. */
  record Tick(double value, String label) {}

  /** Whether an axis has a place for the value. */
  static boolean holds(double value, boolean log) {
    return Math.abs(value) <= LARGEST && (!log || value >= 1 / LARGEST);
  }

  /** Category k lies at k. */
  static Scale categories(List<String> names) {
    List<Tick> ticks =
        IntStream.range(0, names.size()).mapToObj(k -> new Tick(k, names.get(k))).toList();
    return new Scale(-0.5, Math.max(1, names.size()) - 0.5, false, ticks);
  }

  /** Covers the values with a margin and at most {@code most} ticks; an end is fixed or null. */
  static Scale covering(DoubleStream values, Double from, Double to, boolean log, int most) {
    double[] held = values.filter(v -> holds(v, log)).toArray();
    DoubleSummaryStatistics seen =
        DoubleStream.of(held.length > 0 ? held : new double[] {1})
            .map(v -> warp(v, log))
            .summaryStatistics();
    boolean lowFixed = from != null && holds(from, log);
    boolean highFixed = to != null && holds(to, log);
    double low = lowFixed ? warp(from, log) : seen.getMin();
    double high = highFixed ? warp(to, log) : seen.getMax();
    double margin = MARGIN * (high - low);
    if (margin <= 1e-12 * Math.abs(low)) {
      margin = log || low == 0 ? 0.5 : Math.abs(low) / 2;
      low = highFixed && !lowFixed ? high : low;
      high = low;
    }
    boolean flat = high == low;
    low -= lowFixed ? 0 : margin;
    high += highFixed && !(flat && lowFixed) ? 0 : margin;
    boolean whole = held.length > 0 && DoubleStream.of(held).allMatch(v -> v == Math.rint(v));
    return log
        ? new Scale(Math.pow(10, low), Math.pow(10, high), true, logTicks(low, high, most))
        : new Scale(low, high, false, evenTicks(low, high, most, whole));
  }

  /** How far along the axis a value lies, from 0 to 1. */
  double share(double value) {
    return (warp(value, log) - warp(min, log)) / (warp(max, log) - warp(min, log));
  }

  private static double warp(double value, boolean log) {
    return log ? Math.log10(value) : value;
  }

  /** Multiples of 1, 2 or 5 times a power of ten; counts get no fractions. */
  private static List<Tick> evenTicks(double low, double high, int most, boolean whole) {
    double least = Math.max((high - low) / most, whole && high - low >= 1 ? 1 : 1 / LARGEST);
    int exponent = (int) Math.floor(Math.log10(least));
    double lead = least / Math.pow(10, exponent);
    BigDecimal step =
        BigDecimal.valueOf(lead <= 1 ? 1 : lead <= 2 ? 2 : lead <= 5 ? 5 : 10, -exponent);
    List<Tick> ticks = new ArrayList<>();
    double size = step.doubleValue();
    for (long k = (long) Math.ceil(low / size - 1e-9); k <= high / size + 1e-9; k++) {
      ticks.add(tick(step.multiply(BigDecimal.valueOf(k))));
    }
    return ticks;
  }

  /** Powers of ten; a short axis also gets 2 and 5 times them, and a very short one even steps. */
  private static List<Tick> logTicks(double low, double high, int most) {
    double decades = high - low;
    if (decades < 0.8) {
      return evenTicks(Math.pow(10, low), Math.pow(10, high), most - 1, false);
    }
    boolean plain = low > -2.5 && high < 4.6;
    List<Integer> leads = decades < 2.4 && (plain || decades < 1.9) ? List.of(1, 2, 5) : List.of(1);
    int stride = (int) Math.ceil(decades / (most + 1));
    List<Tick> ticks = new ArrayList<>();
    for (int exponent = (int) Math.floor(low); exponent <= high + 1e-9; exponent++) {
      for (int lead : leads) {
        BigDecimal value = BigDecimal.valueOf(lead, -exponent);
        double at = exponent + Math.log10(lead);
        if (exponent % stride == 0 && at >= low - 1e-9 && at <= high + 1e-9) {
          String power = (lead == 1 ? "" : lead + "×") + Lettering.powerOfTen(exponent);
          ticks.add(plain ? tick(value) : new Tick(value.doubleValue(), power));
        }
      }
    }
    return ticks;
  }

  /** Labels are exact, so that neighbours never read the same. */
  private static Tick tick(BigDecimal exact) {
    BigDecimal value = exact.stripTrailingZeros();
    int exponent = value.precision() - value.scale() - 1;
    String label;
    if (exponent < -4 || exponent > 6) {
      label = value.scaleByPowerOfTen(-exponent) + "×" + Lettering.powerOfTen(exponent);
    } else {
      label = value.scale() <= 0 ? Numbers.whole(value.longValue()) : value.toPlainString();
    }
    return new Tick(value.doubleValue(), label.replace('-', '−'));
  }
}
