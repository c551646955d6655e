package org.fairflow.solve;

import static org.fairflow.internal.shard.Slot.EXCESS;

import org.fairflow.internal.shard.Shard;
import org.fairflow.internal.shard.Tally;
import org.fairflow.problem.Problem;
import org.fairflow.problem.Routes;
import org.fairflow.problem.Utility;
import org.fairflow.solve.Journal.Move;

/**
 * ADMM as proximal message passing (Sreekumar, Degleris and Rajagopal, arXiv 2509.10722). Each link
 * splits its overload equally among its flows and its slack; each flow then takes a proximal step.
 *
 * <p>The consensus value of entry (i, j) is always anchor[j] - shift[i], so nothing is stored per
 * entry and an iteration is one pass over R. The prices are ρ u.
 */
final class Admm {
  private static final double RELAXATION = 1.6;
  private static final int BALANCE_EVERY = 50;
  private static final int CERTIFY_EVERY = 10;

  private final Run run;
  private final Engine engine;
  private final Problem problem;
  private final Routes routes;
  private final double[] excess;
  private final double[] ceilings;
  private final double[] anchor;
  private final double[] parts;
  private final double[] slackAnchor;
  private final double[] shift;
  private final double[] scaledPrices;
  private final double[] push;
  private final double[] overload;
  private final double[] loads;
  private double rho;

  /** U(f) - stiffness/2 · (f - centre)², whose demand at price 0 is the proximal step. */
  private record Tethered(Utility utility, double stiffness, double centre) implements Utility {
    @Override
    public double value(double rate) {
      return utility.value(rate) - stiffness / 2 * (rate - centre) * (rate - centre);
    }

    @Override
    public double slope(double rate) {
      return utility.slope(rate) - stiffness * (rate - centre);
    }

    @Override
    public double curvature(double rate) {
      return utility.curvature(rate) - stiffness;
    }
  }

  Admm(Run run) {
    this.run = run;
    engine = run.engine;
    problem = run.problem();
    routes = problem.routes();
    ceilings = engine.perFlow(j -> Flows.ceiling(problem, j));
    double[] crowds = Flows.crowds(engine);
    parts = engine.perLink(i -> crowds[i] + 1);
    Flows.shareEqually(engine, run.room);
    excess = engine.whole().get(EXCESS);
    double[] prices = run.start != null ? run.start.prices : Flows.spreadSpending(engine, run.room);
    double spending = 0;
    double squares = 0;
    for (int j = 0; j < excess.length; j++) {
      spending += excess[j] * Flows.worth(problem, j, excess[j]);
      squares += excess[j] * excess[j] * routes.length(j);
    }
    rho = squares > 0 ? spending / squares : 1;
    if (run.start != null) {
      run.judge(run.start);
    }
    anchor = excess.clone();
    loads = Flows.loads(engine, EXCESS).clone();
    slackAnchor = engine.perLink(i -> Math.max(0, run.room[i] - loads[i]));
    scaledPrices = engine.perLink(i -> prices[i] / rho);
    push = scaledPrices.clone();
    shift = new double[engine.links];
    overload = new double[engine.links];
  }

  void solve() {
    for (int done = 0, batch = 0; ; ) {
      double[] prices = engine.perLink(i -> Math.max(0, rho * scaledPrices[i]));
      if (!run.proceed(Move.ofSweeps("admm", batch, Double.NaN), run.judge(prices, loads, true))) {
        return;
      }
      batch = Math.min(Math.max(CERTIFY_EVERY, done / 50), run.journal.iterationsLeft());
      for (int sweep = 0; sweep < batch; sweep++) {
        engine.team.checkpoint();
        if (++done % BALANCE_EVERY == 0) {
          iterateAndBalance();
        } else {
          iterate();
        }
      }
    }
  }

  private void iterate() {
    double[] traffic = engine.run(1, this::moveFlows).links();
    engine.team.forRange(
        engine.links,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            double slack = Math.max(0, slackAnchor[i] - push[i]);
            loads[i] = traffic[i];
            overload[i] = (traffic[i] + slack - run.room[i]) / parts[i];
            slackAnchor[i] += RELAXATION * (slack - slackAnchor[i]);
            shift[i] += RELAXATION * (overload[i] - shift[i]);
            scaledPrices[i] += RELAXATION * overload[i];
            push[i] = shift[i] + scaledPrices[i];
          }
        });
  }

  private Tally moveFlows(Shard shard) {
    for (int j = shard.from(); j < shard.to(); j++) {
      int length = routes.length(j);
      double low = problem.minRate(j);
      double rate =
          length == 0
              ? Flows.demand(problem, j, 0, ceilings[j])
              : proximal(j, low + anchor[j] - routes.sumOver(j, push) / length, rho * length);
      excess[j] = Math.max(0, Math.min(rate, ceilings[j]) - low);
      anchor[j] += RELAXATION * (excess[j] - anchor[j]);
    }
    return Flows.loads(shard, excess);
  }

  private double proximal(int j, double centre, double stiffness) {
    double give = problem.weight(j) / stiffness;
    double alpha = Flows.alpha(problem, j);
    if (alpha == 0) {
      return centre + give;
    }
    if (alpha == 1) {
      double root = Math.sqrt(centre * centre + 4 * give);
      return centre > 0 ? (centre + root) / 2 : 2 * give / (root - centre);
    }
    return new Tethered(problem.utility(j), 1 / give, centre)
        .demand(0, problem.minRate(j), ceilings[j]);
  }

  /** Doubles or halves ρ when one relative residual is twice the other. */
  private void iterateAndBalance() {
    double[] oldAnchor = anchor.clone();
    double[] oldShift = shift.clone();
    iterate();
    engine.count(0.5);
    double primal = 0;
    double rateSize = 0;
    double dual = 0;
    double priceSize = 0;
    for (int j = 0; j < anchor.length; j++) {
      for (int k = routes.start(j); k < routes.end(j); k++) {
        int i = routes.link(k);
        double moved = anchor[j] - oldAnchor[j] - (shift[i] - oldShift[i]);
        primal += overload[i] * overload[i];
        rateSize += excess[j] * excess[j];
        dual += moved * moved;
        priceSize += scaledPrices[i] * scaledPrices[i];
      }
    }
    double ratio = Math.sqrt(primal / rateSize / (dual / priceSize));
    double factor = ratio > 2 ? 2 : ratio < 0.5 ? 0.5 : 1;
    rho *= factor;
    for (int i = 0; i < push.length; i++) {
      scaledPrices[i] /= factor;
      push[i] = shift[i] + scaledPrices[i];
    }
  }
}
