package org.fairflow.solve;

import static org.fairflow.internal.shard.Slot.CURVATURE;
import static org.fairflow.internal.shard.Slot.MESSAGE_MEAN;
import static org.fairflow.internal.shard.Slot.MESSAGE_VARIANCE;
import static org.fairflow.internal.shard.Slot.PULL;

import java.io.Serializable;
import org.fairflow.internal.shard.Shard;
import org.fairflow.internal.shard.Tally;
import org.fairflow.problem.Routes;

/**
 * Gaussian belief propagation on the graph of flows and links (Table I of the paper).
 *
 * <p>Flow j tells link i what its Δf would be without that link: a mean m and a variance v. Link i
 * keeps two totals, Q = E + Σ v and M = Σ m - b, and believes Δλ = M / Q. What it tells a flow is
 * the totals less that flow's own part, so only the flows' messages are stored.
 */
final class Messages {
  private final NewtonSystem system;
  private final Engine engine;
  private final Schedule schedule;

  /** Q and M of each link, side by side. */
  private final double[] totals;

  /**
   * The order of updates. Flooding hides new messages until the sweep ends; otherwise a shard sees
   * its own at once and the others' at each of so many merges a sweep.
   */
  record Schedule(boolean flooding, int merges, double damping) implements Serializable {}

  /** The part of a sweep between two merges; a lone shard may update the totals in place. */
  private record Slice(int index, int count, boolean flooding, boolean inPlace)
      implements Serializable {}

  /** How much the means changed in a sweep, and how large they are, in the norm of D. */
  record Change(double moved, double size) {}

  Messages(NewtonSystem system, Engine engine, Schedule schedule) {
    this.system = system;
    this.engine = engine;
    this.schedule = schedule;
    totals = new double[2 * engine.links];
  }

  /**
   * Begins a system. A cold start is Table I's, where each flow first speaks alone. A warm one
   * keeps the variances of the step before, and takes Δf = 0 as its first guess.
   */
  void restart(boolean warm) {
    double[] sums = engine.run(0.5, shard -> restart(shard, warm)).links();
    engine.team.forRange(
        engine.links,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            totals[2 * i] = sums[2 * i] + system.e[i];
            totals[2 * i + 1] = sums[2 * i + 1] - system.b[i];
          }
        });
  }

  private static Tally restart(Shard shard, boolean warm) {
    Routes routes = shard.routes();
    double[] d = shard.get(CURVATURE);
    double[] a = shard.get(PULL);
    double[] variances = shard.get(MESSAGE_VARIANCE);
    double[] means = shard.get(MESSAGE_MEAN);
    double[] sums = shard.zeros(2);
    for (int j = shard.from(); j < shard.to(); j++) {
      double alone = 1 / d[j];
      double mean = warm ? 0 : a[j] * alone;
      for (int k = routes.start(j), end = routes.end(j); k < end; k++) {
        int i = 2 * routes.link(k);
        variances[k] = warm && variances[k] > 0 ? Math.min(variances[k], alone) : alone;
        means[k] = mean;
        sums[i] += variances[k];
        sums[i + 1] += mean;
      }
    }
    return Tally.ofLinks(sums);
  }

  /** Updates every message once, and leaves each flow's belief in its Δf. */
  Change sweep() {
    return sweep(false, true, false);
  }

  /** out ≈ (E + R D⁻¹ Rᵀ)⁻¹ in, by a sweep each way, which makes the map nearly symmetric. */
  void precondition(double[] in, double[] out) {
    engine.team.forRange(
        engine.links,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            totals[2 * i + 1] = in[i];
          }
        });
    sweep(false, false, true);
    sweep(true, false, false);
    priceStep(out);
  }

  /** Each link's belief in Δλ. */
  double[] priceStep(double[] out) {
    engine.team.forRange(
        engine.links,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            out[i] = totals[2 * i + 1] / totals[2 * i];
          }
        });
    return out;
  }

  double[] priceVariances() {
    return engine.perLink(i -> 1 / totals[2 * i]);
  }

  private Change sweep(boolean backward, boolean pulled, boolean fresh) {
    var kind = new Sweep.Kind(schedule.damping(), backward, pulled, fresh);
    double[] shared = totals;
    int others = engine.shards() - 1;
    boolean flooding = schedule.flooding();
    boolean inPlace = others == 0 && engine.isLocal() && !flooding;
    int count = others == 0 || flooding ? 1 : schedule.merges();
    double moved = 0;
    double size = 0;
    for (int s = 0; s < count; s++) {
      engine.team.checkpoint();
      var slice = new Slice(kind.backward() ? count - 1 - s : s, count, flooding, inPlace);
      Tally tally = engine.run(1.0 / count, shard -> sweep(shard, kind, slice, shared));
      double[] sums = tally.links();
      if (!inPlace) { // every shard began from the same totals, which must count only once
        engine.team.forRange(
            shared.length,
            (from, to) -> {
              for (int i = from; i < to; i++) {
                shared[i] = sums[i] - others * shared[i];
              }
            });
      }
      moved += tally.sum(0);
      size += tally.sum(1);
    }
    return new Change(Math.sqrt(moved), Math.sqrt(size));
  }

  private static Tally sweep(Shard shard, Sweep.Kind kind, Slice slice, double[] shared) {
    double[] told = slice.inPlace() ? shared : shard.buffer(2);
    if (!slice.inPlace()) {
      System.arraycopy(shared, 0, told, 0, shared.length);
    }
    var sweep = new Sweep(shard, kind, slice.flooding() ? shared : told, told);
    long flows = (long) shard.to() - shard.from();
    sweep.run(
        shard.from() + (int) (flows * slice.index() / slice.count()),
        shard.from() + (int) (flows * (slice.index() + 1) / slice.count()));
    return Tally.ofLinks(told, sweep.moved, sweep.size);
  }
}
