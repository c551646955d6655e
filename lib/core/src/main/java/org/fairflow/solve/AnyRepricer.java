package org.fairflow.solve;

import org.fairflow.problem.Problem;

/**
 * For any strictly concave utilities and rate bounds, where the load has kinks: Newton steps on
 * load = c inside a shrinking bracket, until one halves the misfit.
 */
final class AnyRepricer extends Repricer {
  private static final int MOST_TRIALS = 30;

  /** A step below this share of every route price that it touches needs no trial. */
  private static final double SMALL = 0.01;

  private final Problem problem;
  private final double[] ceilings;

  /** A link at a trial price: its load, -d load / d price, Σ f q and the least q. */
  private record Trial(double load, double response, double spending, double cheapest) {}

  AnyRepricer(Engine engine, double[] q) {
    super(q);
    problem = engine.whole().problem();
    ceilings = engine.perFlow(j -> Flows.ceiling(problem, j));
    engine.count(0.5);
  }

  @Override
  double demand(int flow) {
    return Flows.demand(problem, flow, Math.max(0, q[flow]), ceilings[flow]);
  }

  @Override
  double reprice(LinkBatch batch, int from, int to, double relaxation) {
    double gap = 0;
    for (int k = from; k < to; k++) {
      Trial now = trial(batch, k, 0);
      double step = search(batch, k, now, relaxation);
      gap += move(batch, k, step, Math.max(now.load(), Double.MIN_NORMAL), now.spending());
    }
    return gap;
  }

  private double search(LinkBatch batch, int k, Trial now, double relaxation) {
    double capacity = batch.capacities[k];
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
    return step;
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
      spending += rate * (price > 0 ? price : Math.abs(Flows.slope(problem, j, rate)));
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
      rise =
          Math.max(rise, Flows.slope(problem, j, problem.minRate(j) + room / (end - first)) - q[j]);
    }
    return rise;
  }
}
