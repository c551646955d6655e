package org.fairflow.internal.shard;

import java.io.Serializable;

/** What a round reports: link totals and scalars that add up over shards, and maxima. */
public final class Tally implements Serializable {
  private static final long serialVersionUID = 1;
  private static final double[] EMPTY = {};

  /** The tally of a round that reports nothing. */
  public static final Tally NONE = new Tally(EMPTY, EMPTY, EMPTY);

  private final double[] links;
  private final double[] sums;
  private final double[] maxima;

  private Tally(double[] links, double[] sums, double[] maxima) {
    this.links = links;
    this.sums = sums;
    this.maxima = maxima;
  }

  /** Link totals, and scalars to be added. */
  public static Tally ofLinks(double[] links, double... sums) {
    return new Tally(links, sums, EMPTY);
  }

  /** Scalars to be added. */
  public static Tally ofSums(double... sums) {
    return new Tally(EMPTY, sums, EMPTY);
  }

  /** Scalars of which the largest counts. */
  public static Tally ofMaxima(double... maxima) {
    return new Tally(EMPTY, EMPTY, maxima);
  }

  /** The link totals, which the next round may overwrite. */
  public double[] links() {
    return links;
  }

  /** One of the sums. */
  public double sum(int index) {
    return sums[index];
  }

  /** One of the maxima. */
  public double max(int index) {
    return maxima[index];
  }

  /** Merges another shard's tally into this one, and returns this. */
  public Tally add(Tally other) {
    addLinks(other, 0, links.length);
    return addScalars(other);
  }

  void addLinks(Tally other, int from, int to) {
    double[] theirs = other.links;
    for (int i = from; i < to; i++) {
      links[i] += theirs[i];
    }
  }

  Tally addScalars(Tally other) {
    for (int k = 0; k < sums.length; k++) {
      sums[k] += other.sums[k];
    }
    for (int k = 0; k < maxima.length; k++) {
      maxima[k] = Math.max(maxima[k], other.maxima[k]);
    }
    return this;
  }
}
