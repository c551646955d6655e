package org.fairflow.solve;

import static org.fairflow.internal.shard.Slot.CANDIDATE;
import static org.fairflow.internal.shard.Slot.EXCESS;
import static org.fairflow.internal.shard.Slot.ROUTE_PRICE;

import org.fairflow.internal.shard.Shard;
import org.fairflow.internal.shard.Slot;
import org.fairflow.internal.shard.Tally;
import org.fairflow.problem.Problem;
import org.fairflow.problem.Routes;
import org.fairflow.problem.Utility;

/**
 * The proof of optimality. Any prices λ ≥ 0 bound the optimum by λᵀc + Σ max (U(x) - q x), and any
 * rates become feasible when each flow's excess is divided by the worst utilization on its route.
 * The gap between the two is divided by Σ f U'(f), so it has no units.
 */
final class Certifier {
  /** A rate below this share of the most its flow could get is lost in its links' rounding. */
  private static final double NEGLIGIBLE = 1e-12;

  private final Engine engine;
  private final double[] room;

  /** Each link's price beside its utilization, so that an entry costs one visit to memory. */
  private final double[] linkView;

  /** The bound less the utility, and the Σ f U' that it is measured against. */
  record Certificate(double absolute, double scale) {
    double gap() {
      double gap = absolute <= 0 ? 0 : absolute / scale;
      return Double.isNaN(gap) || Double.isInfinite(scale) ? Double.POSITIVE_INFINITY : gap;
    }
  }

  Certifier(Engine engine, double[] room) {
    this.engine = engine;
    this.room = room;
    linkView = new double[2 * engine.links];
  }

  /**
   * Certifies the current excess, whose loads are given, and leaves the feasible rates in {@link
   * Slot#CANDIDATE}. With fill, a flow whose links all have slack is scaled up as well.
   */
  Certificate certify(double[] prices, double[] loads, boolean fill) {
    double[] view = linkView;
    double income =
        engine.team.sum(
            engine.links,
            (from, to) -> {
              double sum = 0;
              for (int i = from; i < to; i++) {
                view[2 * i] = prices[i];
                view[2 * i + 1] = room[i] > 0 ? loads[i] / room[i] : Double.POSITIVE_INFINITY;
                sum += prices[i] * room[i];
              }
              return sum;
            });
    Tally flows = engine.run(0.5, shard -> certify(shard, view, fill));
    return new Certificate(flows.sum(0) + (income - flows.sum(1)), flows.sum(2));
  }

  private static Tally certify(Shard shard, double[] view, boolean fill) {
    Problem problem = shard.problem();
    Routes routes = shard.routes();
    double[] excess = shard.get(EXCESS);
    double[] routePrices = shard.get(ROUTE_PRICE);
    double[] rates = shard.get(CANDIDATE);
    for (int j = shard.from(); j < shard.to(); j++) {
      double price = 0;
      double worst = Double.MIN_NORMAL;
      for (int k = routes.start(j), end = routes.end(j); k < end; k++) {
        int i = 2 * routes.link(k);
        price += view[i];
        worst = Math.max(worst, view[i + 1]);
      }
      routePrices[j] = price;
      rates[j] = worst;
    }
    double regret = 0;
    double paid = 0;
    double scale = 0;
    for (int j = shard.from(); j < shard.to(); j++) {
      double low = problem.minRate(j);
      double rate = Math.min(problem.maxRate(j), low + excess[j] / rates[j]);
      double slope = Flows.slope(problem, j, rate);
      if (rates[j] < 1 && !(fill && slope > 0)) {
        rate = Math.min(problem.maxRate(j), low + excess[j]);
        slope = Flows.slope(problem, j, rate);
      }
      rates[j] = rate;
      if (rate > 0 || !problem.isBlocked(j)) {
        regret += regret(problem, j, rate, routePrices[j]);
        paid += routePrices[j] * (rate - low);
        scale += rate > 0 ? rate * Math.abs(slope) : 0;
      }
    }
    return Tally.ofSums(regret, paid, scale);
  }

  /** max (U(x) - q x) less its value at the rate: what the flow loses by not buying its demand. */
  private static double regret(Problem problem, int j, double rate, double price) {
    // Twice a feasible rate is under the ceiling, so the route is seldom searched for it.
    double near = Math.min(problem.maxRate(j), 2 * rate);
    double best = Flows.demand(problem, j, price, near);
    if (best == near && near < problem.maxRate(j)) {
      best = Flows.demand(problem, j, price, Flows.ceiling(problem, j));
    }
    Utility utility = problem.utility(j);
    return best == rate ? 0 : problem.weight(j) * utility.gain(rate, best) - price * (best - rate);
  }

  /** The largest {@link #flowGap} of some feasible rates. */
  static double worstFlowGap(Engine engine, Slot rates, double[] prices) {
    double[] waste = waste(engine, prices, Flows.loads(engine, rates));
    return engine.run(1, shard -> worstFlowGap(shard, shard.get(rates), prices, waste)).max(0);
  }

  private static Tally worstFlowGap(Shard shard, double[] rates, double[] prices, double[] waste) {
    double worst = 0;
    for (int j = shard.from(); j < shard.to(); j++) {
      worst = Math.max(worst, flowGap(shard.problem(), j, rates[j], prices, waste));
    }
    return Tally.ofMaxima(worst);
  }

  /** Each link's λ s, per unit of its traffic. */
  static double[] waste(Engine engine, double[] prices, double[] loads) {
    return engine.perLink(
        i -> loads[i] > 0 ? prices[i] * Math.max(0, engine.capacity(i) / loads[i] - 1) : 0);
  }

  /**
   * One flow's part of the gap, its regret and its share of its links' waste, over f·max(U', q). A
   * flow whose best rate may be 0 is measured against the most it could get instead of f.
   */
  static double flowGap(Problem problem, int j, double rate, double[] prices, double[] waste) {
    if (problem.isBlocked(j)) {
      return 0;
    }
    double price = problem.routes().sumOver(j, prices);
    double part = regret(problem, j, rate, price) + rate * problem.routes().sumOver(j, waste);
    double most = Math.min(problem.maxRate(j), problem.narrowest(j));
    double size = Flows.alpha(problem, j) > 0 ? Math.max(rate, NEGLIGIBLE * most) : most;
    double scale = size * Math.max(price, Flows.worth(problem, j, rate - problem.minRate(j)));
    return new Certificate(part, Math.min(scale, Double.MAX_VALUE)).gap();
  }
}
