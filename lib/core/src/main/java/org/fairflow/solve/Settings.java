package org.fairflow.solve;

import java.util.List;

/** What every method obeys. A {@link Solver} changes only its own fresh copy. */
final class Settings {
  double tolerance = 1e-6;
  double flowTolerance = Double.POSITIVE_INFINITY;
  double seconds = Double.POSITIVE_INFINITY;
  int maxIterations = 100_000;
  int threads = Runtime.getRuntime().availableProcessors();
  boolean presolve = true;
  List<Progress> listeners = List.of();

  /** The solution to start from, or null. */
  Solution start;

  Settings copy() {
    var copy = new Settings();
    copy.tolerance = tolerance;
    copy.flowTolerance = flowTolerance;
    copy.seconds = seconds;
    copy.maxIterations = maxIterations;
    copy.threads = threads;
    copy.presolve = presolve;
    copy.listeners = listeners;
    copy.start = start;
    return copy;
  }

  static void require(boolean holds, String rule, Object value) {
    if (!holds) {
      throw new IllegalArgumentException(rule + ", not " + value);
    }
  }

  @Override
  public String toString() {
    return List.of(tolerance, flowTolerance, seconds, maxIterations, threads, presolve).toString();
  }
}
