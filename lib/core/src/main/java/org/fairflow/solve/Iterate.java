package org.fairflow.solve;

import static org.fairflow.internal.shard.Slot.CANDIDATE;
import static org.fairflow.internal.shard.Slot.EXCESS;

import java.util.Arrays;
import org.fairflow.internal.shard.Tally;
import org.fairflow.problem.Problem;
import org.fairflow.solve.Certifier.Certificate;
import org.fairflow.solve.Recipe.Start;
import org.fairflow.solve.Run.Point;

/** The interior-point iterate: the links' half here, and the flows' half in the shards. */
final class Iterate {
  private static final double START_SHARE = 0.8;

  /** A warm start keeps at least this much of the cold one, to stay well inside the bounds. */
  private static final double LEAST_COLD_SHARE = 1e-4;

  private final Run run;
  private final Engine engine;
  private final boolean paper;
  private final LinkIterate links;
  private final NewtonSystem system;

  /** The sum of all complementarity products at barrier level 1. */
  private final double weights;

  private double products;
  private Certificate certificate;
  private Barrier barrier;
  private Direction direction;

  Iterate(Run run, Recipe recipe) {
    this.run = run;
    engine = run.engine;
    paper = recipe.paper;

    boolean unit = recipe.start != Start.BALANCED;
    placeRates(recipe.start);
    double[] loads = Flows.loads(engine, EXCESS).clone();
    links = new LinkIterate(engine, run.room, loads, Flows.spreadSpending(engine, run.room));
    // An iterate that must stay feasible cannot absorb an error larger than its slack.
    system = new NewtonSystem(engine, paper ? links.slack : run.room);
    double mean = unit ? Double.NaN : links.meanProduct();
    links.begin(mean, unit || paper);
    certify();
    boolean unitWeights = unit || paper;
    engine.update(shard -> new FlowIterate(shard).begin(mean, unitWeights));
    measure();
    weights =
        unitWeights
            ? links.pairs() + engine.run(0, shard -> new FlowIterate(shard).pairs()).sum(0)
            : products;
    if (run.start != null && !unitWeights) {
      warm(run.start);
    }
  }

  Certificate certificate() {
    return certificate;
  }

  /** The sum of all complementarity products, on the certificate's scale. */
  double surrogateGap() {
    return products / certificate.scale();
  }

  /** The barrier level that the products are at, on average. */
  double level() {
    return products / weights;
  }

  NewtonSystem linearize(Barrier aimedAt, double tolerance) {
    boolean plainNewton = paper;
    engine.update(shard -> new FlowIterate(shard).linearize(aimedAt, plainNewton));
    links.linearize(aimedAt, system);
    system.renew(tolerance, certificate.gap());
    return system;
  }

  /** Completes a direction with the steps of the other variables; false if it is not finite. */
  boolean aim(Barrier aimedAt, Direction found) {
    barrier = aimedAt;
    direction = found;
    double[] loadStep = system.hold(found);
    return Double.isFinite(links.complete(barrier, found.prices, loadStep, paper));
  }

  /** The longest primal and dual steps, up to 1, that go at most a share of the way to a bound. */
  Stride toBoundary(double share) {
    Barrier aimedAt = barrier;
    Tally flows = engine.run(0, shard -> new FlowIterate(shard).reach(aimedAt));
    double primal = Math.max(flows.max(0), links.slackReach());
    double dual = Math.max(flows.max(1), links.priceReach(direction.prices));
    return new Stride(share / Math.max(share, primal), share / Math.max(share, dual), share);
  }

  /** The norm of the residual of the barrier's optimality conditions after a step. */
  double residual(double length) {
    Barrier aimedAt = barrier;
    double[] prices = engine.perLink(i -> links.prices[i] + length * direction.prices[i]);
    Tally flows =
        engine.run(0.5, shard -> new FlowIterate(shard).residual(aimedAt, length, prices));
    return Math.sqrt(flows.sum(0) + links.residual(barrier, length, prices));
  }

  void advance(Stride stride) {
    Barrier aimedAt = barrier;
    Tally flows = engine.run(0.5, shard -> new FlowIterate(shard).advance(aimedAt, stride));
    links.advance(stride, direction.prices, flows.links());
    products = flows.sum(0) + links.products();
    certify();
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
    double share = start == Start.BALANCED ? START_SHARE : 0.99;
    Flows.shareEqually(engine, run.room);
    engine.update(shard -> new FlowIterate(shard).enter(share, uniform));
  }

  /** Moves towards an earlier solution, the nearer the better that fits this problem. */
  private void warm(Point earlier) {
    Problem problem = run.problem();
    double[] excess = engine.whole().get(EXCESS);
    double[] cold = excess.clone();
    double level = run.judge(earlier).absolute() / weights;
    double share = level < 1 ? Math.max(LEAST_COLD_SHARE, level) : 1;
    double[] feasible = engine.whole().get(CANDIDATE);
    Arrays.setAll(excess, j -> share * cold[j] + (1 - share) * (feasible[j] - problem.minRate(j)));
    links.blend(share, earlier.prices, Flows.loads(engine, EXCESS));
    certify();
    engine.update(shard -> new FlowIterate(shard).centre(share));
    measure();
  }

  private void certify() {
    certificate = run.judge(links.prices, links.loads, !paper);
  }

  private void measure() {
    Tally flows = engine.run(0, shard -> Tally.ofSums(new FlowIterate(shard).products()));
    products = flows.sum(0) + links.products();
  }
}
