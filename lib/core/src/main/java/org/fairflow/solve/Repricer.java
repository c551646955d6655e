package org.fairflow.solve;

import org.fairflow.problem.Problem;

/** Moves a link's price towards the one at which its flows' demands just fill it. */
abstract class Repricer {
  /** The route prices q, kept up to date with every move. */
  final double[] q;

  Repricer(double[] q) {
    this.q = q;
  }

  static Repricer of(Engine engine, double[] routePrices) {
    Problem problem = engine.whole().problem();
    boolean plainLogs =
        !engine.anyFlow(
            j ->
                Flows.alpha(problem, j) != 1
                    || problem.minRate(j) > 0
                    || Double.isFinite(problem.maxRate(j)));
    return plainLogs ? new LogRepricer(engine, routePrices) : new AnyRepricer(engine, routePrices);
  }

  /** What a flow buys at its route price. */
  abstract double demand(int flow);

  /** Reprices some of a batch's links, and returns their part of the gap before the moves. */
  abstract double reprice(LinkBatch batch, int from, int to, double relaxation);

  /** Adds some links' first prices to their flows' route prices, and returns their income. */
  final double announce(LinkBatch batch, int from, int to) {
    double income = 0;
    for (int k = from; k < to; k++) {
      charge(batch, k, batch.prices[k]);
      income += batch.prices[k] * batch.capacities[k];
    }
    return income;
  }

  /** Changes a price by a step, and returns what the link's misfit cost, to first order. */
  final double move(LinkBatch batch, int k, double step, double load, double spending) {
    double price = batch.prices[k];
    double capacity = batch.capacities[k];
    batch.prices[k] = price + step;
    charge(batch, k, step);
    return Math.max(spending * (load - capacity) / load, price * (capacity - load));
  }

  private void charge(LinkBatch batch, int k, double amount) {
    int[] flows = batch.flows;
    for (int entry = batch.start[k], end = batch.start[k + 1]; entry < end; entry++) {
      q[flows[entry]] += amount;
    }
  }
}
