package org.fairflow.solve;

import static org.fairflow.internal.shard.Slot.EXCESS;
import static org.fairflow.internal.shard.Slot.ROUTE_PRICE;

import java.util.Arrays;
import org.fairflow.internal.shard.Shard;
import org.fairflow.internal.shard.Tally;
import org.fairflow.problem.Problem;
import org.fairflow.problem.Routes;
import org.fairflow.solve.Certifier.Certificate;
import org.fairflow.solve.Journal.Move;

final class CoordinateDescent {
  private static final double RELAXATION = Tune.get("relax", 1.4);
  private static final double TIGHT = Tune.get("tight", 0.7),
      NEAR = Tune.get("near", 0.95),
      SLEEP = Tune.get("sleep", 0),
      GROW = Tune.get("grow", 2),
      AIM = Tune.get("aim", 0.8),
      FIRST = Tune.get("first", 1e-2);
  private static final int PIECE = 1024;

  private final Run run;
  private final Engine engine;
  private final Problem problem;
  private final double[] prices;
  private final double[] loads;
  private final WorkingSet working;
  private final Repricer repricer;
  private double threshold;
  private double scale;

  private CoordinateDescent(Run run) {
    this.run = run;
    engine = run.engine;
    problem = run.problem();
    Tune.lap("before");
    double[] counts = Flows.crowds(engine);
    int[] crowds = new int[engine.links];
    Arrays.setAll(crowds, i -> (int) counts[i]);
    Tune.lap("crowds");
    working = new WorkingSet(engine, problem, crowds);
    double[] q = engine.whole().get(ROUTE_PRICE);
    repricer = Repricer.of(problem, q);
    loads = new double[engine.links];
    Tune.lap("repricer");
    if (run.start == null) {
      double[] shares = engine.perLink(i -> run.room[i] / crowds[i]);
      double[] both = engine.run(1, shard -> bid(shard, shares)).links();
      prices = engine.perLink(i -> both[2 * i + 1] / run.room[i]);
      Tune.lap("bid");
      scale = 0;
      for (int i = 0; i < prices.length; i++) scale += both[2 * i + 1];
      int n = working.admit(i -> prices[i] > 0 || both[2 * i] > TIGHT * run.room[i], prices);
      if (Tune.DEBUG) System.err.println("admitted " + n);
    } else {
      prices = run.start.prices.clone();
      double[] l = problem.routes().loads(run.start.rates);
      engine.count(.5);
      for (int i = 0; i < prices.length; i++) scale += prices[i] * run.room[i];
      working.admit(i -> crowds[i] > 0 && (prices[i] > 0 || l[i] > NEAR * run.room[i]), prices);
    }
    for (LinkBatch batch : working.batches) {
      for (int k = 0; k < batch.size; k++) {
        for (int e = batch.start[k]; e < batch.start[k + 1]; e++)
          q[batch.flows[e]] += batch.prices[k];
      }
      engine.journal.count(batch.entries());
    }
    Tune.lap("q");
  }

  private static Tally bid(Shard shard, double[] shares) {
    Problem problem = shard.problem();
    Routes routes = shard.routes();
    double[] both = shard.zeros(2);
    for (int j = shard.from(); j < shard.to(); j++) {
      double least = Double.POSITIVE_INFINITY;
      int tightest = -1;
      for (int k = routes.start(j), end = routes.end(j); k < end; k++) {
        if (shares[routes.link(k)] < least) {
          least = shares[routes.link(k)];
          tightest = routes.link(k);
        }
      }
      double range = problem.maxRate(j) - problem.minRate(j);
      if (least < range) both[2 * tightest + 1] += least * Flows.worth(problem, j, least);
      least = Math.min(least, range);
      for (int k = routes.start(j), end = routes.end(j); k < end; k++) {
        both[2 * routes.link(k)] += least;
      }
    }
    return Tally.ofLinks(both);
  }

  static void alone(Run run) {
    Flows.requireStrictlyConcave(run.engine, "coordinate descent");
    new CoordinateDescent(run).descend(100000);
  }

  static void whileQuick(Run run) {
    new CoordinateDescent(run).descend(300);
  }

  private void descend(int limit) {
    double bias = 1;
    double aim = FIRST;
    for (int total = 0; total < limit; ) {
      int sweeps = 0;
      double estimate;
      do {
        engine.team.checkpoint();
        estimate = sweep(total + sweeps == 0 ? 1 : RELAXATION) / scale;
        if (Tune.DEBUG && Tune.get("v", 0) > 0) System.err.printf("  est %.2e%n", estimate);
      } while (++sweeps < Math.min(100, run.journal.iterationsLeft()) && bias * estimate > aim);
      total += sweeps;
      Tune.lap("sweeps " + sweeps);
      working.publish(prices);
      engine.copy(engine.run(0.5, this::buy).links(), loads);
      Tune.lap("buy");
      Certificate certificate = run.judge(prices, loads, true);
      Tune.lap("judge");
      if (Tune.DEBUG)
        System.err.printf("sweeps %d est %.2e gap %.2e%n", sweeps, estimate, certificate.gap());
      if (!run.proceed(Move.ofSweeps("coordinate", sweeps, estimate), certificate)) {
        return;
      }
      scale = certificate.scale();
      int over = 0;
      if (Tune.DEBUG)
        for (int i = 0; i < loads.length; i++) if (prices[i] == 0 && loads[i] > run.room[i]) over++;
      int n = working.admit(i -> loads[i] > NEAR * run.room[i], prices);
      if (Tune.DEBUG) System.err.println("admitted " + n + " over " + over);
      bias = Tune.get("bias", .5);
      aim = Math.min(AIM * run.finestTolerance(), 0.5 * bias * estimate);
    }
  }

  private Tally buy(Shard shard) {
    double[] q = shard.get(ROUTE_PRICE);
    double[] excess = shard.get(EXCESS);
    for (int j = shard.from(); j < shard.to(); j++) {
      double price = Math.max(0, q[j]);
      excess[j] =
          Flows.demand(
                  problem,
                  j,
                  price,
                  price > 0 ? Math.min(problem.maxRate(j), 1e300) : Flows.ceiling(problem, j))
              - problem.minRate(j);
    }
    return Flows.loads(shard, excess);
  }

  private double sweep(double relaxation) {
    double error = 0;
    int links = 0;
    for (LinkBatch batch : working.batches) {
      int pieces = batch.independent ? (batch.size + PIECE - 1) / PIECE : 1;
      double[] errors = new double[pieces];
      long[] visits = new long[pieces];
      engine.team.run(
          pieces,
          p -> {
            double sum = 0;
            long v = 0;
            for (int k = p * PIECE, end = p == pieces - 1 ? batch.size : k + PIECE; k < end; k++) {
              if (batch.errors[k] < threshold) {
                sum += batch.errors[k];
                batch.errors[k] = (float) (batch.errors[k] + threshold / GROW);
                continue;
              }
              double e = repricer.reprice(batch, k, relaxation);
              batch.errors[k] = (float) e;
              sum += e;
              v += (batch.start[k + 1] - batch.start[k]) * (e == 0 ? 1 : 2);
            }
            errors[p] = sum;
            visits[p] = v;
          });
      error += Arrays.stream(errors).sum();
      links += batch.size;
      engine.journal.count(Arrays.stream(visits).sum());
    }
    threshold = SLEEP * error / links;
    return error;
  }
}
