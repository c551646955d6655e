package org.fairflow.display;

import java.util.stream.DoubleStream;

/** The points of a series, gathered as a pen would draw them. Read each coordinate once. */
final class Outline {
  private final DoubleStream.Builder xs = DoubleStream.builder();
  private final DoubleStream.Builder ys = DoubleStream.builder();

  Outline to(double x, double y) {
    xs.add(x);
    ys.add(y);
    return this;
  }

  /** Ends a line or a shape. */
  Outline lift() {
    return to(Double.NaN, Double.NaN);
  }

  Outline box(double left, double bottom, double right, double top) {
    return to(left, bottom).to(right, bottom).to(right, top).to(left, top).lift();
  }

  double[] x() {
    return xs.build().toArray();
  }

  double[] y() {
    return ys.build().toArray();
  }
}
