package org.fairflow.solve;

import static org.fairflow.internal.shard.Slot.CURVATURE;
import static org.fairflow.internal.shard.Slot.EXCESS;
import static org.fairflow.internal.shard.Slot.PULL;
import static org.fairflow.internal.shard.Slot.ROUTE_PRICE;
import static org.fairflow.internal.shard.Slot.STEP;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.DoubleAccumulator;
import java.util.function.Supplier;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.ops.DConvertMatrixStruct;
import org.fairflow.internal.shard.Shard;
import org.fairflow.internal.shard.Slot;
import org.fairflow.internal.shard.Tally;
import org.fairflow.problem.Problem;
import org.fairflow.problem.ProblemBuilder;
import org.fairflow.problem.Routes;

/**
 * The linear system of one Newton step, with D and E diagonal and positive:
 *
 * <pre>
 * [ D   Rᵀ ] [Δf]   [a]     link side: (E + R D⁻¹ Rᵀ) Δλ = R D⁻¹ a - b
 * [ R  -E  ] [Δλ] = [b]     flow side: (D + Rᵀ E⁻¹ R) Δf = a + Rᵀ E⁻¹ b
 * </pre>
 *
 * <p>A solve uses one object for all its steps, so {@link #copy} a system to keep it.
 */
public final class NewtonSystem {
  final Engine engine;
  final double[] e;
  final double[] b;

  /** What each link's residual is measured against. */
  private final double[] room;

  private final Map<Object, Object> memory = new HashMap<>();
  private double tolerance;
  private double gap;

  /** The direction whose Δf the flows hold, by its Δλ; and R Δf. */
  private double[] held;

  private final double[] loadStep;

  NewtonSystem(Engine engine, double[] room) {
    this.engine = engine;
    this.room = room;
    e = new double[engine.links];
    b = new double[engine.links];
    loadStep = new double[engine.links];
  }

  /** A system made by hand, whose tolerance bounds the plain residual. */
  public static NewtonSystem of(
      Routes routes, double[] d, double[] e, double[] a, double[] b, double tolerance) {
    Settings.require(
        d.length == routes.flows() && a.length == d.length, "give d and a per flow", d.length);
    Settings.require(
        e.length == routes.links() && b.length == e.length, "give e and b per link", e.length);
    ProblemBuilder builder = Problem.builder();
    Arrays.stream(e).forEach(unused -> builder.link(1));
    for (int j = 0; j < d.length; j++) {
      builder.flow(routes.route(j)).maxRate(1);
    }
    Engine engine = Engine.standalone(builder.build());
    var system = new NewtonSystem(engine, engine.perLink(i -> 1));
    system.put(CURVATURE, d).put(PULL, a).fill(e, b).renew(tolerance, tolerance);
    Arrays.fill(engine.whole().get(ROUTE_PRICE), 1);
    return system;
  }

  /** This step's system, unaffected by later steps and with no {@link #memory}. */
  public NewtonSystem copy() {
    var copy = new NewtonSystem(Engine.standalone(engine.whole().problem()), room.clone());
    for (Slot slot : List.of(CURVATURE, PULL, EXCESS, ROUTE_PRICE)) {
      copy.put(slot, engine.whole().get(slot));
    }
    copy.fill(e, b).renew(tolerance, gap);
    return copy;
  }

  /** R. */
  public Routes routes() {
    return engine.whole().routes();
  }

  /** The diagonal of D, per flow. */
  public double[] d() {
    return engine.whole().get(CURVATURE).clone();
  }

  /** The diagonal of E, per link. */
  public double[] e() {
    return e.clone();
  }

  /** The right-hand side of the flows' rows. */
  public double[] a() {
    return engine.whole().get(PULL).clone();
  }

  /** The right-hand side of the links' rows. */
  public double[] b() {
    return b.clone();
  }

  /** The whole symmetric matrix, flows first. */
  public DMatrixSparseCSC matrix() {
    Routes routes = routes();
    double[] d = d();
    int size = d.length + e.length;
    var entries = new DMatrixSparseTriplet(size, size, size + 2 * routes.entries());
    for (int j = 0; j < d.length; j++) {
      entries.addItem(j, j, d[j]);
      for (int i : routes.route(j)) {
        entries.addItem(j, d.length + i, 1);
        entries.addItem(d.length + i, j, 1);
      }
    }
    for (int i = 0; i < e.length; i++) {
      entries.addItem(d.length + i, d.length + i, -e[i]);
    }
    return DConvertMatrixStruct.convert(entries, new DMatrixSparseCSC(size, size));
  }

  /** The {@link #residual} that is good enough for this step. */
  public double tolerance() {
    return tolerance;
  }

  /** The certified gap of the point that the step starts from. */
  public double gap() {
    return gap;
  }

  /** Δf = D⁻¹(a - RᵀΔλ), which satisfies the flows' rows exactly. */
  public double[] rateStep(double[] priceStep) {
    hold(Direction.ofPrices(priceStep, 0));
    return engine.whole().get(STEP).clone();
  }

  /**
   * The error that a price step and its {@link #rateStep} leave in the links' rows, each relative
   * to its capacity (its slack, under the paper's recipe): the root mean square, or a tenth of the
   * largest if that is more.
   */
  public double residual(double[] priceStep) {
    return residual(Direction.ofPrices(priceStep, 0));
  }

  /** What a Newton solver keeps from step to step of one solve, made on first use. */
  @SuppressWarnings("unchecked")
  public <T> T memory(Object key, Supplier<T> make) {
    Object kept = memory.get(key);
    if (kept == null) {
      kept = make.get();
      memory.put(key, kept);
    }
    return (T) kept;
  }

  /** Marks the start of a step, once D, E, a and b are in place. */
  void renew(double tolerance, double gap) {
    this.tolerance = tolerance;
    this.gap = gap;
    held = null;
  }

  double residual(Direction direction) {
    double[] loads = hold(direction);
    double[] prices = direction.prices;
    double[] errors = memory(NewtonSystem.class, () -> new double[engine.links]);
    engine.team.forRange(
        engine.links,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            errors[i] = loads[i] - e[i] * prices[i] - b[i];
          }
        });
    return linkMisfit(errors);
  }

  double linkMisfit(double[] residual) {
    return misfit(residual, room);
  }

  double misfit(double[] residual, double[] scale) {
    int size = residual.length;
    var largest = new DoubleAccumulator(Math::max, 0);
    double squares =
        engine.team.sum(
            size,
            (from, to) -> {
              double sum = 0;
              double most = 0;
              for (int i = from; i < to; i++) {
                double error = scale[i] > 0 ? residual[i] / scale[i] : 0;
                sum += error * error;
                most = error * error > most ? error * error : most;
              }
              largest.accumulate(most);
              return sum;
            });
    return Math.sqrt(Math.max(squares / Math.max(1, size), largest.get() / 100));
  }

  /** Leaves a direction's Δf with the flows, and returns R Δf. */
  double[] hold(Direction direction) {
    double[] prices = direction.prices;
    if (held != prices) {
      Settings.require(prices.length == engine.links, "give a price step per link", prices.length);
      if (direction.rates != null) {
        put(STEP, direction.rates);
      }
      double[] loads =
          direction.rates == null
              ? engine.run(1, shard -> recover(shard, prices)).links()
              : Flows.loads(engine, STEP);
      engine.copy(loads, loadStep);
      held = prices;
    }
    return loadStep;
  }

  private static Tally recover(Shard shard, double[] priceStep) {
    Routes routes = shard.routes();
    double[] d = shard.get(CURVATURE);
    double[] a = shard.get(PULL);
    double[] step = shard.get(STEP);
    for (int j = shard.from(); j < shard.to(); j++) {
      step[j] = (a[j] - routes.sumOver(j, priceStep)) / d[j];
    }
    return Flows.loads(shard, step);
  }

  private NewtonSystem put(Slot slot, double[] values) {
    double[] perFlow = engine.whole().get(slot);
    Settings.require(values.length == perFlow.length, "give a number per flow", values.length);
    System.arraycopy(values, 0, perFlow, 0, values.length);
    return this;
  }

  private NewtonSystem fill(double[] diagonal, double[] side) {
    engine.copy(diagonal, e);
    engine.copy(side, b);
    return this;
  }
}
