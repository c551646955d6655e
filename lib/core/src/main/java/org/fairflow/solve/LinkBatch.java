package org.fairflow.solve;

/**
 * Some links with their flows and prices, laid out in the order that coordinate descent visits
 * them. The flows of link {@code links[k]} are {@code flows[start[k]]} up to {@code flows[start[k +
 * 1]]}.
 */
final class LinkBatch {
  final int[] links;
  final int[] start;
  final int[] flows;
  final double[] capacities;
  final double[] prices;

  /** Each link's part of the gap at its last visit. */
  final float[] errors;

  /** Whether no two of the links share a flow, so that threads can divide them. */
  final boolean independent;

  int size;

  LinkBatch(int size, int entries, boolean independent) {
    this.independent = independent;
    links = new int[size];
    start = new int[size + 1];
    flows = new int[entries];
    capacities = new double[size];
    prices = new double[size];
    errors = new float[size];
  }

  /** Adds a link with room for its flows, and returns where they go. */
  int add(int link, double capacity, double price, int crowd) {
    links[size] = link;
    capacities[size] = capacity;
    prices[size] = price;
    errors[size] = Float.MAX_VALUE;
    start[size + 1] = start[size] + crowd;
    return start[size++];
  }

  /** Adds link k of a batch, which may be this one while it is being compacted. */
  void addFrom(LinkBatch source, int k, int first, int end) {
    float error = source.errors[k];
    int at = add(source.links[k], source.capacities[k], source.prices[k], end - first);
    errors[size - 1] = error;
    for (int entry = first; entry < end; entry++) {
      flows[at++] = source.flows[entry];
    }
  }

  int entries() {
    return start[size];
  }
}
