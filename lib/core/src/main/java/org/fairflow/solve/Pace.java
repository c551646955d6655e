package org.fairflow.solve;

/**
 * Watches a method whose error falls by a steady factor a sweep, and says when to give up on it.
 */
final class Pace {
  private final int window;
  private final double sweepsWorthSpending;
  private int markedSweeps = -1;
  private double markedShortfall;

  /** Judges over windows of at least so many sweeps, and allows so many more than were made. */
  Pace(int window, double sweepsWorthSpending) {
    this.window = window;
    this.sweepsWorthSpending = sweepsWorthSpending;
  }

  /** The shortfall is the error over its tolerance. */
  boolean isHopeless(int sweeps, double shortfall) {
    if (markedSweeps >= 0 && sweeps - markedSweeps < window) {
      return false;
    }
    double gainASweep = Math.log(markedShortfall / shortfall) / (sweeps - markedSweeps);
    boolean first = markedSweeps < 0;
    markedSweeps = sweeps;
    markedShortfall = shortfall;
    return !first && !(gainASweep > 0 && Math.log(shortfall) / gainASweep <= sweepsWorthSpending);
  }
}
