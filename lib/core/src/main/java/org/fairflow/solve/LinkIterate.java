package org.fairflow.solve;

/**
 * The links' half of the interior-point iterate: prices λ and slacks s. The slack is a variable of
 * its own, so an inexact step only leaves load + s ≠ room for the next one to mend. A link with no
 * flow that can move has weight 0, and keeps its price.
 */
final class LinkIterate {
  final double[] prices;
  final double[] loads;
  private final Engine engine;
  private final double[] room;
  private final double[] slack;
  private final double[] weight;
  private final double[] slackStep;

  LinkIterate(Engine engine, double[] room, double[] loads, double[] prices, boolean unitWeights) {
    this.engine = engine;
    this.room = room;
    this.loads = loads;
    this.prices = prices;
    slack = engine.perLink(i -> room[i] - loads[i]);
    weight = engine.perLink(i -> loads[i] == 0 ? 0 : unitWeights ? 1 : prices[i] * slack[i]);
    slackStep = new double[engine.links];
  }

  /** Moves all but a share of the way to other prices and loads. */
  void blend(double share, double[] otherPrices, double[] newLoads) {
    engine.copy(newLoads, loads);
    for (int i = 0; i < prices.length; i++) {
      if (weight[i] > 0) {
        prices[i] = share * prices[i] + (1 - share) * otherPrices[i];
        slack[i] = Math.max(room[i] - loads[i], share * weight[i] / prices[i]);
      }
    }
  }

  /** Σ λ s. */
  double products() {
    return engine.team.sum(
        engine.links,
        (from, to) -> {
          double sum = 0;
          for (int i = from; i < to; i++) {
            sum += prices[i] * slack[i];
          }
          return sum;
        });
  }

  /** Sets E = s / λ and b = room - load - target / λ. */
  void linearize(Barrier barrier, NewtonSystem system) {
    engine.team.forRange(
        engine.links,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            boolean open = weight[i] > 0;
            system.e[i] = open ? slack[i] / prices[i] : 1;
            system.b[i] = open ? room[i] - loads[i] - target(i, barrier) / prices[i] : 0;
          }
        });
  }

  /** Takes Δs from the row λ s = target. */
  void complete(Barrier barrier, double[] priceStep) {
    engine.team.forRange(
        engine.links,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            slackStep[i] =
                weight[i] > 0
                    ? (target(i, barrier) - slack[i] * priceStep[i]) / prices[i] - slack[i]
                    : 0;
          }
        });
  }

  /** Takes Δs = -R Δf, which keeps the iterate feasible. */
  void completeFeasibly(double[] loadStep) {
    for (int i = 0; i < slackStep.length; i++) {
      slackStep[i] = -loadStep[i];
    }
  }

  double slackReach() {
    return reach(slack, slackStep);
  }

  double priceReach(double[] priceStep) {
    return reach(prices, priceStep);
  }

  /** The squared norm of λ s - target after a step. */
  double residual(Barrier barrier, double length, double[] newPrices) {
    double squares = 0;
    for (int i = 0; i < prices.length; i++) {
      double error = newPrices[i] * (slack[i] + length * slackStep[i]) - target(i, barrier);
      squares += weight[i] > 0 ? error * error : 0;
    }
    return squares;
  }

  void advance(Stride stride, double[] priceStep, double[] newLoads) {
    engine.team.forRange(
        engine.links,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            prices[i] += weight[i] > 0 ? stride.dual(prices[i], priceStep[i]) : 0;
            slack[i] += stride.primal(slack[i], slackStep[i]);
            loads[i] = newLoads[i];
          }
        });
  }

  private double target(int i, Barrier barrier) {
    return barrier.target(weight[i], prices[i] * room[i]);
  }

  /** The largest share of its distance to 0 that a full step moves any of the values. */
  private double reach(double[] values, double[] step) {
    return engine.team.max(
        engine.links,
        (from, to) -> {
          double reach = 0;
          for (int i = from; i < to; i++) {
            if (weight[i] > 0 && !(-step[i] <= reach * values[i])) {
              reach = Math.max(reach, -step[i] / values[i]);
            }
          }
          return reach;
        });
  }
}
