package org.fairflow.solve;

import static org.fairflow.internal.shard.Slot.CURVATURE;
import static org.fairflow.internal.shard.Slot.PULL;

import org.fairflow.internal.shard.Shard;
import org.fairflow.internal.shard.Tally;
import org.fairflow.problem.Routes;
import org.fairflow.solve.Direction.Outcome;

/** (E + R D⁻¹ Rᵀ) Δλ = R D⁻¹ a - b. Only link totals leave the flows, so it runs distributed. */
final class LinkSide extends Side {
  private LinkSide(NewtonSystem system) {
    super(system, system.engine.links);
  }

  static Side of(NewtonSystem system) {
    return system.memory(LinkSide.class, () -> new LinkSide(system));
  }

  @Override
  double[] rightHandSide() {
    double[] sums = engine.run(0.5, shard -> overCurvature(shard, true)).links();
    return engine.perLink(i -> sums[i] - system.b[i]);
  }

  @Override
  double[] diagonal() {
    double[] sums = engine.run(0.5, shard -> overCurvature(shard, false)).links();
    return engine.perLink(i -> sums[i] + system.e[i]);
  }

  @Override
  void multiply(double[] in, double[] out) {
    double[] sums = engine.run(1, shard -> throughFlows(shard, in)).links();
    double[] e = system.e;
    engine.team.forRange(
        size,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            out[i] = e[i] * in[i] + sums[i];
          }
        });
  }

  @Override
  double misfit(double[] residual) {
    return system.linkMisfit(residual);
  }

  @Override
  Direction direction(double[] solution, int iterations, Outcome outcome) {
    return new Direction(solution.clone(), null, iterations, outcome, "");
  }

  /** R D⁻¹ a, or R D⁻¹ 1. */
  private static Tally overCurvature(Shard shard, boolean pulled) {
    double[] d = shard.get(CURVATURE);
    double[] a = shard.get(PULL);
    double[] sums = shard.zeros(1);
    for (int j = shard.from(); j < shard.to(); j++) {
      shard.routes().addAlong(j, (pulled ? a[j] : 1) / d[j], sums);
    }
    return Tally.ofLinks(sums);
  }

  /** R D⁻¹ Rᵀ y. */
  private static Tally throughFlows(Shard shard, double[] y) {
    Routes routes = shard.routes();
    double[] d = shard.get(CURVATURE);
    double[] sums = shard.zeros(1);
    for (int j = shard.from(); j < shard.to(); j++) {
      routes.addAlong(j, routes.sumOver(j, y) / d[j], sums);
    }
    return Tally.ofLinks(sums);
  }
}
