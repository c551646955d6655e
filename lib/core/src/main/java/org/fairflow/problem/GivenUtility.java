package org.fairflow.problem;

import java.util.function.DoubleUnaryOperator;

/** A user's utility, given as three functions. */
record GivenUtility(
    DoubleUnaryOperator function, DoubleUnaryOperator first, DoubleUnaryOperator second)
    implements Utility {
  @Override
  public double value(double rate) {
    return function.applyAsDouble(rate);
  }

  @Override
  public double slope(double rate) {
    return first.applyAsDouble(rate);
  }

  @Override
  public double curvature(double rate) {
    return second.applyAsDouble(rate);
  }

  @Override
  public String toString() {
    return "a user's utility";
  }
}
