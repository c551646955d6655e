package org.fairflow.solve;

import java.util.Arrays;
import org.fairflow.problem.Problem;

/** Moves one link's price towards the one at which its flows' demands just fill it. */
abstract class Repricer {
  /** The route prices q, kept up to date with every move. */
  final double[] q;

  Repricer(double[] q) {
    this.q = q;
  }

  static Repricer of(Problem problem, double[] routePrices) {
    boolean sameWeights = true;
    for (int j = 0; j < problem.flows(); j++) {
      if (Flows.alpha(problem, j) != 1
          || problem.minRate(j) > 0
          || Double.isFinite(problem.maxRate(j))) {
        return new AnyUtility(problem, routePrices);
      }
      sameWeights &= problem.weight(j) == 1;
    }
    return new Logarithmic(problem, sameWeights, routePrices);
  }

  /** Reprices link k of a batch, over-relaxed, and returns its part of the gap before the move. */
  abstract double reprice(LinkBatch batch, int k, double relaxation);

  /** Changes a price by a step, and returns what the link's misfit cost: a first-order gap. */
  final double move(LinkBatch batch, int k, double step, double load, double spending) {
    double price = batch.prices[k];
    if (step != 0) {
      batch.prices[k] = price + step;
      for (int entry = batch.start[k], end = batch.start[k + 1]; entry < end; entry++) {
        q[batch.flows[entry]] += step;
      }
    }
    double capacity = batch.capacities[k];
    return load > capacity ? spending * (1 - capacity / load) : price * (capacity - load);
  }

  /** Unbounded log utilities, whose demand is w / q: one Newton step on 1 / load = 1 / c. */
  private static final class Logarithmic extends Repricer {
    /** Null if all are 1. */
    private final double[] weights;

    Logarithmic(Problem problem, boolean unitWeights, double[] q) {
      super(q);
      weights = unitWeights ? null : new double[q.length];
      if (weights != null) {
        Arrays.setAll(weights, problem::weight);
      }
    }

    @Override
    double reprice(LinkBatch batch, int k, double relaxation) {
      int[] flows = batch.flows;
      double load = 0;
      double response = 0;
      double spending = 0;
      long cheapest = Long.MAX_VALUE; // positive doubles order as their bits do, without a branch
      for (int entry = batch.start[k], end = batch.start[k + 1]; entry < end; entry++) {
        int j = flows[entry];
        double weight = weights == null ? 1 : weights[j];
        double inverse = 1 / q[j];
        load += weight * inverse;
        response += weight * inverse * inverse;
        spending += weight;
        cheapest = Math.min(cheapest, Double.doubleToRawLongBits(q[j]));
      }
      double step = relaxation * (load / batch.capacities[k] - 1) * load / response;
      double lowest = -Math.min(batch.prices[k], 0.75 * Double.longBitsToDouble(cheapest));
      return move(batch, k, Math.max(step, lowest), load, spending);
    }
  }

  /** Any strictly concave utilities and bounds: Newton steps inside a bracket, till one helps. */
  private static final class AnyUtility extends Repricer {
    private static final int MOST_TRIALS = 30;

    /** A step below this share of every route price it touches needs no check. */
    private static final double SMALL = 0.01;

    private final Problem problem;
    private final double[] ceilings;

    /** The link's load, -d load / d price, and so on, at a trial step. */
    private record Trial(double load, double response, double spending, double cheapest) {}

    AnyUtility(Problem problem, double[] q) {
      super(q);
      this.problem = problem;
      ceilings = new double[q.length];
      Arrays.setAll(ceilings, j -> Flows.ceiling(problem, j));
    }

    @Override
    double reprice(LinkBatch batch, int k, double relaxation) {
      double capacity = batch.capacities[k];
      Trial now = trial(batch, k, 0);
      double misfit = now.load() - capacity;
      double below = misfit > 0 ? 0 : -batch.prices[k];
      double above = misfit > 0 ? Double.POSITIVE_INFINITY : 0;
      double step = misfit == 0 ? 0 : Math.max(below, relaxation * misfit / now.response());
      for (int t = 0; t < MOST_TRIALS && Math.abs(step) > SMALL * now.cheapest(); t++) {
        if (Double.isInfinite(above)) {
          above = deterrent(batch, k);
          step = Math.min(step, above);
        }
        Trial then = trial(batch, k, step);
        double left = then.load() - capacity;
        if (Math.abs(left) <= 0.5 * Math.abs(misfit) || (left < 0 && step == -batch.prices[k])) {
          break;
        }
        below = left > 0 ? step : below;
        above = left > 0 ? above : step;
        step += left / then.response();
        if (!(step > below && step < above)) {
          step = left < 0 && t == 0 && below < 0 ? below : (below + above) / 2;
        }
      }
      return move(batch, k, step, now.load(), now.spending());
    }

    private Trial trial(LinkBatch batch, int k, double step) {
      double load = 0;
      double response = 0;
      double spending = 0;
      double cheapest = Double.POSITIVE_INFINITY;
      for (int entry = batch.start[k], end = batch.start[k + 1]; entry < end; entry++) {
        int j = batch.flows[entry];
        double price = Math.max(0, q[j] + step);
        double rate = Flows.demand(problem, j, price, ceilings[j]);
        if (rate > problem.minRate(j) && rate < ceilings[j]) {
          double alpha = Flows.alpha(problem, j);
          response += alpha > 0 ? rate / (alpha * price) : 1 / Flows.bend(problem, j, rate);
        }
        load += rate;
        spending += rate * price;
        cheapest = Math.min(cheapest, price);
      }
      return new Trial(load, response, spending, cheapest);
    }

    /** A rise in price at which no flow wants more than an equal share of the link's room. */
    private double deterrent(LinkBatch batch, int k) {
      int first = batch.start[k];
      int end = batch.start[k + 1];
      double room = batch.capacities[k];
      for (int entry = first; entry < end; entry++) {
        room -= problem.minRate(batch.flows[entry]);
      }
      double rise = 0;
      for (int entry = first; entry < end; entry++) {
        int j = batch.flows[entry];
        double share = problem.minRate(j) + room / (end - first);
        rise = Math.max(rise, Flows.slope(problem, j, share) - q[j]);
      }
      return rise;
    }
  }
}
