package org.fairflow.display;

import java.awt.Color;
import java.awt.Graphics2D;
import java.util.ArrayList;
import java.util.List;
import org.fairflow.display.internal.Labels;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.XYSeries.XYSeriesRenderStyle;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.SeriesMarkers;

/**
 * An XChart chart in the house style, made by {@link Figures}. The methods here change it and
 * return it, so they chain.
 *
 * <p>Series can be read, restyled and added as on any {@link XYChart}. Axes and legend are the
 * house's own: of the styler they obey ranges, logarithmic axes and whether the legend is visible.
 * Points that an axis cannot hold (NaN, infinite, not positive on a log axis) are left out.
 */
public final class Figure extends XYChart {
  /** Units to the inch; the usual figure is one column wide. */
  static final double UNITS = 480 / Export.COLUMN_WIDTH;

  /** Text at a point of the data; the anchor is that of {@link Lettering#draw}. */
  record Note(String text, double x, double y, double anchor, Color color) {}

  /** A horizontal line across the plot. */
  record Level(String label, double y) {}

  /** The key to {@link Style#ramp}. */
  record ColorBar(String label, Scale scale) {}

  final List<Note> notes = new ArrayList<>();
  final List<Level> levels = new ArrayList<>();
  List<String> xCategories;
  List<String> yCategories;
  ColorBar colorBar;

  /** A map has no axes, and one scale in both directions. */
  boolean isMap;

  Figure(String xLabel, String yLabel) {
    super(480, 300);
    xLabel(xLabel).yLabel(yLabel);
  }

  /** Sets a title above the figure. There is none at first, as papers use captions. */
  public Figure title(String title) {
    setTitle(title);
    return this;
  }

  /** Names the horizontal axis. */
  public Figure xLabel(String label) {
    setXAxisTitle(label);
    return this;
  }

  /** Names the vertical axis. */
  public Figure yLabel(String label) {
    setYAxisTitle(label);
    return this;
  }

  /** Makes the horizontal axis logarithmic. */
  public Figure logX() {
    getStyler().setXAxisLogarithmic(true);
    return this;
  }

  /** Makes the vertical axis logarithmic. */
  public Figure logY() {
    getStyler().setYAxisLogarithmic(true);
    return this;
  }

  /** Fixes the ends of the horizontal axis. */
  public Figure xRange(double from, double to) {
    requireRange(from, to);
    getStyler().setXAxisMin(from).setXAxisMax(to);
    return this;
  }

  /** Fixes the ends of the vertical axis. */
  public Figure yRange(double from, double to) {
    requireRange(from, to);
    getStyler().setYAxisMin(from).setYAxisMax(to);
    return this;
  }

  /** Draws a dashed, labelled line across the figure, such as a tolerance or a target. */
  public Figure level(String label, double y) {
    levels.add(new Level(label, y));
    return this;
  }

  /**
   * Sets the printed size in inches, at first 3.5 by 2.2; the lettering keeps its size. Title and
   * legend add to the height.
   */
  public Figure size(double width, double height) {
    if (!(width >= 1 && width <= 30 && height >= 0.5 && height <= 30)) {
      throw new IllegalArgumentException(
          "a figure is 1 to 30 inches wide and 0.5 to 30 high, not " + width + " by " + height);
    }
    setWidth((int) Math.round(width * UNITS));
    setHeight((int) Math.round(height * UNITS));
    return this;
  }

  @Override
  public int getHeight() {
    return super.getHeight() + new Heading(this, getWidth()).height();
  }

  @Override
  public void paint(Graphics2D g, int width, int height) {
    new Frame(this, width, height).paint(g);
  }

  @Override
  public String toString() {
    return "Figure of " + getYAxisTitle() + " against " + getXAxisTitle();
  }

  List<?> extras() {
    return annotations;
  }

  /** Adds a series to the legend. XChart refuses empty series and repeated names; this does not. */
  XYSeries add(String label, double[] x, double[] y, Color color, XYSeriesRenderStyle kind) {
    String unique =
        Labels.unique(label.isBlank() ? "unnamed" : label, name -> !seriesMap.containsKey(name));
    double[] nothing = {Double.NaN};
    XYSeries series = addSeries(unique, x.length > 0 ? x : nothing, y.length > 0 ? y : nothing);
    series.setXYSeriesRenderStyle(kind);
    series.setMarker(SeriesMarkers.NONE).setMarkerColor(color);
    series.setLineStyle(kind == XYSeriesRenderStyle.PolygonArea ? SeriesLines.NONE : Style.LINE);
    series.setLineColor(color).setFillColor(color);
    return series;
  }

  /** Adds a part of the drawing that the legend does not list. */
  XYSeries decorate(double[] x, double[] y, Color color, XYSeriesRenderStyle kind) {
    XYSeries series = add("part " + seriesMap.size(), x, y, color, kind);
    series.setShowInLegend(false);
    return series;
  }

  private static void requireRange(double from, double to) {
    if (!(from < to && Double.isFinite(from) && Double.isFinite(to))) {
      throw new IllegalArgumentException("an axis cannot run from " + from + " to " + to);
    }
  }
}
