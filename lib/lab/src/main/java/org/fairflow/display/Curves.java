package org.fairflow.display;

import static org.knowm.xchart.XYSeries.XYSeriesRenderStyle.Line;
import static org.knowm.xchart.XYSeries.XYSeriesRenderStyle.PolygonArea;
import static org.knowm.xchart.XYSeries.XYSeriesRenderStyle.Scatter;
import static org.knowm.xchart.XYSeries.XYSeriesRenderStyle.Step;

import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.fairflow.display.internal.Group;
import org.fairflow.display.internal.Sample;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.XYSeries.XYSeriesRenderStyle;
import tech.tablesaw.api.Table;

/** One series of a figure: its rows of a table, its name, its look, and the ways to draw it. */
record Curves(Figure figure, Group rows, String label, Style.Look look) {
  /** Double precision cannot certify less, and a log axis has no place for 0. */
  private static final double LEAST_GAP = 1e-16;

  /** Draws one series for each combination of the {@code by} columns. */
  static Figure each(Figure figure, Table table, String[] by, Consumer<Curves> draw) {
    List<Group> groups = Group.of(table).by(by);
    List<String> labels = groups.stream().map(group -> label(group, by)).toList();
    List<Style.Look> looks = Style.looks(labels);
    for (int s = 0; s < groups.size(); s++) {
      draw.accept(new Curves(figure, groups.get(s), labels.get(s), looks.get(s)));
    }
    figure.getStyler().setLegendVisible(by.length > 0);
    return figure;
  }

  /** Words stand alone; numbers follow their column's name, as in "gabp, damping 0.7". */
  static String label(Group group, String... by) {
    List<String> parts = new ArrayList<>();
    for (String column : by) {
      Object value = group.first(column);
      parts.add((value instanceof String ? "" : Markup.words(column) + " ") + Markup.text(value));
    }
    return String.join(", ", parts);
  }

  XYSeries add(double[] x, double[] y, XYSeriesRenderStyle kind) {
    XYSeries series = figure.add(label, x, y, look.color(), kind);
    series.setMarker(look.marker());
    return series;
  }

  void points(String x, String y) {
    add(rows.numbers(x), rows.numbers(y), Scatter);
  }

  /** The median of y at each x, in a band from its least to its greatest value. */
  XYSeries medians(String x, String y, XYSeriesRenderStyle kind) {
    List<Group> places =
        rows.by(x).stream()
            .filter(place -> Double.isFinite(place.sample(x).median()))
            .sorted(Comparator.comparingDouble(place -> place.sample(x).median()))
            .toList();
    double[] xs = places.stream().mapToDouble(place -> place.sample(x).median()).toArray();
    List<Sample> ys = places.stream().map(place -> place.sample(y)).toList();
    if (ys.stream().anyMatch(sample -> sample.min() < sample.max())) {
      band(xs, ys);
    }
    return add(xs, ys.stream().mapToDouble(Sample::median).toArray(), kind);
  }

  /** Medians with the least-squares line through their logarithms; the legend gives its slope. */
  void powerLaw(String x, String y) {
    XYSeries series = medians(x, y, Scatter);
    int[] usable =
        IntStream.range(0, series.getXData().length)
            .filter(k -> Scale.holds(series.getXData()[k], true))
            .filter(k -> Scale.holds(series.getYData()[k], true))
            .toArray();
    if (usable.length < 2) {
      return;
    }
    double[] u = Arrays.stream(usable).mapToDouble(k -> Math.log(series.getXData()[k])).toArray();
    double[] v = Arrays.stream(usable).mapToDouble(k -> Math.log(series.getYData()[k])).toArray();
    double meanU = Arrays.stream(u).sum() / u.length;
    double meanV = Arrays.stream(v).sum() / v.length;
    double slope =
        IntStream.range(0, u.length).mapToDouble(k -> (u[k] - meanU) * (v[k] - meanV)).sum()
            / Arrays.stream(u).map(each -> (each - meanU) * (each - meanU)).sum();
    double[] ends = {u[0], u[u.length - 1]};
    figure
        .decorate(
            Arrays.stream(ends).map(Math::exp).toArray(),
            Arrays.stream(ends).map(end -> Math.exp(meanV + slope * (end - meanU))).toArray(),
            look.color(),
            Line)
        .setLineStyle(Style.DASHED);
    String fitted = String.format(Locale.ROOT, "slope %.2f", slope);
    series.setLabel(label.isEmpty() ? fitted : label + ", " + fitted);
    figure.getStyler().setLegendVisible(true);
  }

  /** The gaps in the order of the rows, with a break wherever the iteration count starts anew. */
  void gaps(String x) {
    double[] iterations = rows.numbers("iteration");
    double[] xs = rows.numbers(x);
    double[] gaps = rows.numbers("gap");
    Outline line = new Outline();
    for (int k = 0; k < xs.length; k++) {
      if (k > 0 && iterations[k] <= iterations[k - 1]) {
        line.lift();
      }
      line.to(xs[k], Math.max(gaps[k], LEAST_GAP));
    }
    add(line.x(), line.y(), Line);
  }

  /** The share of {@code count} values that are at most x, from one x to another. */
  void cumulative(DoubleStream values, int count, double from, double to) {
    double[] sorted = values.filter(Double::isFinite).sorted().toArray();
    Outline steps = new Outline();
    if (sorted.length == 0 || sorted[0] > from) {
      steps.to(from, 0);
    }
    for (int k = 0; k < sorted.length; k++) {
      if (k + 1 == sorted.length || sorted[k + 1] > sorted[k]) {
        steps.to(sorted[k], (k + 1.0) / count);
      }
    }
    if (to > from) {
      steps.to(to, (double) sorted.length / count);
    }
    add(steps.x(), steps.y(), Step);
  }

  private void band(double[] xs, List<Sample> ys) {
    int[] finite =
        IntStream.range(0, xs.length)
            .filter(k -> Double.isFinite(ys.get(k).max() - ys.get(k).min()))
            .toArray();
    Outline band = new Outline();
    for (int k : finite) {
      band.to(xs[k], ys.get(k).min());
    }
    for (int back = finite.length - 1; back >= 0; back--) {
      band.to(xs[finite[back]], ys.get(finite[back]).max());
    }
    figure.decorate(band.x(), band.y(), new Color(look.rgb() | 0x30000000, true), PolygonArea);
  }
}
