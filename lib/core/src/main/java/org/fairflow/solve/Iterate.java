package org.fairflow.solve;

import static org.fairflow.internal.shard.Slot.EXCESS;

import java.util.Arrays;
import org.fairflow.internal.shard.Tally;
import org.fairflow.problem.Problem;
import org.fairflow.solve.Certifier.Certificate;
import org.fairflow.solve.Recipe.Start;
import org.fairflow.solve.Run.Point;

/** The interior-point iterate: the links' half here, and the flows' half in the shards. */
final class Iterate {
  private final Run run;
  private final Engine engine;
  private final boolean paper;
  private final LinkIterate links;
  private final NewtonSystem system;
  private Certificate certificate;
  private double surrogate;
  private double dualError;
  private double startLevel = 1;

  Iterate(Run run, Recipe recipe) {
    this.run = run;
    engine = run.engine;
    paper = recipe.paper;
    system = new NewtonSystem(engine, run.room);
    boolean unit = recipe.start != Start.BALANCED;
    placeRates(recipe.start);
    double[] loads = Flows.loads(engine, EXCESS).clone();
    double[] balanced = Flows.spreadSpending(engine, run.room);
    double[] prices = engine.perLink(i -> unit && loads[i] > 0 ? 1 : balanced[i]);
    links = new LinkIterate(engine, run.room, loads, prices, unit || paper);
    certify();
    engine.update(shard -> new FlowIterate(shard).price(unit, Tune.MU0));
    if (run.start != null && !paper) {
      warm(run.start);
    }
    measure();
  }

  Certificate certificate() {
    return certificate;
  }

  /** The sum of all complementarity products, on the certificate's scale. */
  double surrogateGap() {
    return surrogate / certificate.scale();
  }

  /** The flows' mean relative error in U' - q + μ - ν = 0. */
  double dualError() {
    return dualError;
  }

  /** The barrier level of the starting point. */
  double startLevel() {
    return startLevel;
  }

  NewtonSystem linearize(Barrier barrier, double tolerance) {
    boolean plainNewton = paper;
    engine.update(shard -> new FlowIterate(shard).linearize(barrier, plainNewton));
    links.linearize(barrier, system);
    system.renew(tolerance, certificate.gap());
    return system;
  }

  /** The longest primal and dual steps, up to 1, that go at most a share of the way to a bound. */
  Stride toBoundary(Barrier barrier, Direction direction, double share) {
    double[] loadStep = system.hold(direction);
    if (paper) {
      links.completeFeasibly(loadStep);
    } else {
      links.complete(barrier, direction.prices);
    }
    Tally flows = engine.run(0, shard -> new FlowIterate(shard).reach(barrier));
    double primal = Math.max(flows.max(0), links.slackReach());
    double dual = Math.max(flows.max(1), links.priceReach(direction.prices));
    return new Stride(share / Math.max(share, primal), share / Math.max(share, dual), share);
  }

  /** The norm of the residual of the barrier's optimality conditions after a step. */
  double residual(Barrier barrier, Direction direction, double length) {
    double[] prices = engine.perLink(i -> links.prices[i] + length * direction.prices[i]);
    Tally flows =
        engine.run(0.5, shard -> new FlowIterate(shard).residual(barrier, length, prices));
    return Math.sqrt(flows.sum(0) + links.residual(barrier, length, prices));
  }

  void advance(Barrier barrier, Direction direction, Stride stride) {
    Tally flows = engine.run(0.5, shard -> new FlowIterate(shard).advance(barrier, stride));
    links.advance(stride, direction.prices, flows.links());
    certify();
    measure();
  }

  private void placeRates(Start start) {
    double most = Double.POSITIVE_INFINITY;
    if (start == Start.PAPER_TEXT) {
      double[] crowds = Flows.crowds(engine);
      for (int i = 0; i < crowds.length; i++) {
        most = run.room[i] > 0 ? Math.min(most, 0.9 * run.room[i] / crowds[i]) : most;
      }
    }
    double uniform = most;
    double share = start == Start.BALANCED ? Tune.SHARE0 : 0.99;
    Flows.shareEqually(engine, run.room);
    engine.update(shard -> new FlowIterate(shard).enter(share, uniform));
  }

  /** Blends in an earlier solution, keeping enough of the cold start to stay well inside. */
  private void warm(Point earlier) {
    Problem problem = run.problem();
    double[] excess = engine.whole().get(EXCESS);
    double[] cold = excess.clone();
    double gap = run.judge(earlier).gap();
    double share = Math.min(1, Math.max(Tune.WARMMIN, Tune.WARM * gap));
    double[] feasible = engine.whole().get(org.fairflow.internal.shard.Slot.CANDIDATE);
    Arrays.setAll(excess, j -> share * cold[j] + (1 - share) * (feasible[j] - problem.minRate(j)));
    links.blend(share, earlier.prices, Flows.loads(engine, EXCESS));
    certify();
    engine.update(shard -> new FlowIterate(shard).price(false, share));
    startLevel = share;
  }

  private void certify() {
    certificate = run.judge(links.prices, links.loads, !paper);
  }

  private void measure() {
    Tally flows = engine.run(0, shard -> new FlowIterate(shard).measure());
    surrogate = flows.sum(0) + links.products();
    dualError = flows.sum(1) / Math.max(1, flows.sum(2));
  }
}
