package org.fairflow.solve;

import static org.fairflow.internal.shard.Slot.EXCESS;
import static org.fairflow.internal.shard.Slot.HEADROOM;

import org.fairflow.internal.shard.Shard;
import org.fairflow.internal.shard.Tally;
import org.fairflow.problem.Problem;
import org.fairflow.problem.Routes;
import org.fairflow.solve.Journal.Move;

/**
 * Dual decomposition (Kelly, Maulloo and Tan 1998; section III-A of the paper): each flow buys its
 * demand at its route price, and λ ← max(0, λ - step · (c - R f)). An iteration is one pass over R.
 */
final class DualDecomposition implements Method {
  /** Points are certified this often for each e-fold of the iterations, and at first every one. */
  private static final int DENSITY = 20;

  /** NaN to scale both the step and the starting prices to the problem. */
  private final double givenStep;

  DualDecomposition(double step) {
    givenStep = step;
  }

  @Override
  public void run(Run run) {
    Engine engine = run.engine;
    Flows.requireStrictlyConcave(engine, "dual decomposition");
    engine.run(0.5, DualDecomposition::setCeilings);
    boolean scaled = Double.isNaN(givenStep);
    if (scaled) {
      Flows.shareEqually(engine, run.room);
    }

    double[] prices =
        run.start != null
            ? run.start.prices.clone()
            : scaled ? Flows.spreadSpending(engine, run.room) : engine.perLink(i -> 1);
    double[] loads = new double[engine.links];
    for (int done = 0, batch = 0; ; done += batch) {
      engine.copy(engine.run(1, shard -> buy(shard, prices)).links(), loads);
      if (!run.proceed(Move.ofSweeps("dual", batch, Double.NaN), run.judge(prices, loads, true))) {
        return;
      }
      double step = scaled ? 1 / steepest(engine) : givenStep;
      batch = Math.min(1 + done / DENSITY, run.journal.iterationsLeft());
      reprice(run, prices, loads, step);
      for (int sweep = 1; sweep < batch; sweep++) {
        engine.team.checkpoint();
        reprice(run, prices, engine.run(1, shard -> buy(shard, prices)).links(), step);
      }
    }
  }

  private static void reprice(Run run, double[] prices, double[] loads, double step) {
    run.engine.team.forRange(
        prices.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            prices[i] = Math.max(0, prices[i] - step * (run.room[i] - loads[i]));
          }
        });
  }

  /** The largest row sum of R H⁻¹ Rᵀ, which bounds the dual's curvature near the current rates. */
  private static double steepest(Engine engine) {
    double steepest = Double.MIN_NORMAL;
    for (double row : engine.run(0.5, DualDecomposition::rowSums).links()) {
      steepest = Math.max(steepest, row);
    }
    return steepest;
  }

  private static Tally rowSums(Shard shard) {
    Problem problem = shard.problem();
    double[] excess = shard.get(EXCESS);
    double[] rows = shard.zeros(1);
    for (int j = shard.from(); j < shard.to(); j++) {
      double bend = Flows.bend(problem, j, problem.minRate(j) + excess[j]);
      shard.routes().addAlong(j, excess[j] > 0 ? shard.routes().length(j) / bend : 0, rows);
    }
    return Tally.ofLinks(rows);
  }

  private static Tally setCeilings(Shard shard) {
    double[] ceilings = shard.get(HEADROOM);
    for (int j = shard.from(); j < shard.to(); j++) {
      ceilings[j] = Flows.ceiling(shard.problem(), j);
    }
    return Tally.NONE;
  }

  private static Tally buy(Shard shard, double[] prices) {
    Problem problem = shard.problem();
    Routes routes = shard.routes();
    double[] ceilings = shard.get(HEADROOM);
    double[] excess = shard.get(EXCESS);
    for (int j = shard.from(); j < shard.to(); j++) {
      double price = routes.sumOver(j, prices);
      excess[j] = Flows.demand(problem, j, price, ceilings[j]) - problem.minRate(j);
    }
    return Flows.loads(shard, excess);
  }
}
