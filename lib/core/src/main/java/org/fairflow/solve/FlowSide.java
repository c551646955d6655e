package org.fairflow.solve;

import static org.fairflow.internal.shard.Slot.CURVATURE;
import static org.fairflow.internal.shard.Slot.EXCESS;
import static org.fairflow.internal.shard.Slot.PULL;
import static org.fairflow.internal.shard.Slot.ROUTE_PRICE;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.fairflow.internal.shard.Shard;
import org.fairflow.problem.Routes;
import org.fairflow.solve.Direction.Outcome;

/** (D + Rᵀ E⁻¹ R) Δf = a + Rᵀ E⁻¹ b, and then Δλ = E⁻¹ (R Δf - b). */
final class FlowSide extends Side {
  private final Shard flows;
  private final double[] d;

  /** The price that each flow's residual is measured against. */
  private final double[] scale;

  private FlowSide(NewtonSystem system) {
    super(system, system.routes().flows());
    flows = engine.whole();
    d = flows.get(CURVATURE);
    scale = new double[size];
  }

  static Side of(NewtonSystem system) {
    FlowSide side = system.memory(FlowSide.class, () -> new FlowSide(system));
    double[] routePrices = side.flows.get(ROUTE_PRICE);
    double[] excess = side.flows.get(EXCESS);
    Arrays.setAll(side.scale, j -> routePrices[j] + side.d[j] * excess[j]);
    return side;
  }

  @Override
  double[] rightHandSide() {
    double[] a = flows.get(PULL);
    return gather(engine.perLink(i -> system.b[i] / system.e[i]), j -> a[j], new double[size]);
  }

  @Override
  double[] diagonal() {
    return gather(engine.perLink(i -> 1 / system.e[i]), j -> d[j], new double[size]);
  }

  @Override
  void multiply(double[] in, double[] out) {
    double[] loads = loads(in);
    for (int i = 0; i < loads.length; i++) {
      loads[i] /= system.e[i];
    }
    gather(loads, j -> d[j] * in[j], out);
  }

  @Override
  double misfit(double[] residual) {
    return system.misfit(residual, scale);
  }

  @Override
  Direction direction(double[] solution, int iterations, Outcome outcome) {
    double[] loads = loads(solution);
    double[] prices = engine.perLink(i -> (loads[i] - system.b[i]) / system.e[i]);
    return new Direction(prices, solution.clone(), iterations, outcome, "");
  }

  private double[] loads(double[] perFlow) {
    return engine.run(0.5, shard -> Flows.loads(shard, perFlow)).links();
  }

  /** out = own + Rᵀ perLink. */
  private double[] gather(double[] perLink, IntToDoubleFunction own, double[] out) {
    Routes routes = flows.routes();
    engine.count(0.5);
    engine.team.forRange(
        size,
        (from, to) -> {
          for (int j = from; j < to; j++) {
            out[j] = own.applyAsDouble(j) + routes.sumOver(j, perLink);
          }
        });
    return out;
  }
}
