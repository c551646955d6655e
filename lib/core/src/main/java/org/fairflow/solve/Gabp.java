package org.fairflow.solve;

import static org.fairflow.solve.Settings.require;

import java.util.Arrays;
import java.util.Locale;
import java.util.function.Consumer;
import org.fairflow.internal.shard.Slot;
import org.fairflow.internal.shard.Tally;
import org.fairflow.solve.Direction.Outcome;
import org.fairflow.solve.Messages.Change;
import org.fairflow.solve.Messages.Schedule;

/**
 * Gaussian belief propagation for the {@link NewtonSystem}, after Bickson, Tock, Zymnis, Boyd and
 * Dolev (2009). A sweep costs one pass over R. Sweeps end when the true residual is within the
 * system's tolerance. The plain schedules can diverge; {@link #robust} does not give up. Instances
 * are immutable.
 */
public final class Gabp implements NewtonSolver {
  /** Means that move this many times more than they once did have diverged. */
  private static final double BLOW_UP = 1e4;

  /** Sweeps are crawling if so many of them do not shrink the change by {@link #CRAWL}. */
  private static final int CRAWL_SWEEPS = 3;

  private static final double CRAWL = 0.4;

  /** About so many flows on a link may speak between two merges. */
  private static final int FLOWS_A_MERGE = 8;

  private static final int ROBUST_SWEEPS = 1_000;

  private final String name;
  private boolean flooding;
  private boolean robust;

  /** 0 for one block a thread or partition. */
  private int blocks;

  /** 0 to choose by the problem. */
  private int merges;

  private double damping = 1;
  private double enoughChange;
  private boolean warmStart = true;
  private int maxSweeps = 200;

  /** What one solve learns from step to step. */
  private static final class Lessons {
    /** The true residual that goes with a unit change of the means. */
    double residualPerChange;

    /** Even as a preconditioner the sweeps failed, as they can when many flows are linear. */
    boolean abandoned;
  }

  private Gabp(String name) {
    this.name = name;
  }

  /** Table I's schedule: all flows, then all links. */
  public static Gabp flooding() {
    return new Gabp("gabp flooding").with(copy -> copy.flooding = true);
  }

  /** Flow by flow, with the links' totals updated at once. */
  public static Gabp serial() {
    return new Gabp("gabp serial").with(copy -> copy.blocks = 1);
  }

  /** Serial inside each of so many blocks, which run in parallel and merge their links' totals. */
  public static Gabp blocks(int count) {
    require(count >= 1, "there must be at least 1 block", count);
    return new Gabp("gabp " + count + " blocks").with(copy -> copy.blocks = count);
  }

  /**
   * One block for each thread. When its sweeps crawl or diverge they become the preconditioner of
   * conjugate gradients on the link side; should that fail too, the diagonal does. The history says
   * so.
   */
  public static Gabp robust() {
    return new Gabp("gabp").maxSweeps(ROBUST_SWEEPS).with(copy -> copy.robust = true);
  }

  /** The authors' scripts': flooding from a cold start, until a relative change of 0.01. */
  public static Gabp paper() {
    return flooding().warmStart(false).stopOnChange(1e-2);
  }

  /** Moves each mean only this share of the way to its new value; 1, the default, is undamped. */
  public Gabp damping(double share) {
    require(share > 0 && share <= 1, "damping must be above 0 and at most 1", share);
    return with(copy -> copy.damping = share);
  }

  /**
   * Merges the blocks' totals so many times a sweep; by default from 1, for two blocks on uncrowded
   * links, to 16.
   */
  public Gabp merges(int perSweep) {
    require(perSweep >= 1, "there must be at least 1 merge a sweep", perSweep);
    return with(copy -> copy.merges = perSweep);
  }

  /** Sets the most sweeps in one Newton step; 200 for the plain schedules. */
  public Gabp maxSweeps(int limit) {
    require(limit >= 1, "there must be at least 1 sweep", limit);
    return with(copy -> copy.maxSweeps = limit);
  }

  /** Whether variances are kept from one Newton step to the next, as they are by default. */
  public Gabp warmStart(boolean on) {
    return with(copy -> copy.warmStart = on);
  }

  /**
   * Stops as Table I does, on this relative change of the means instead of the true residual, and
   * answers with the flows' own beliefs.
   */
  public Gabp stopOnChange(double relative) {
    require(relative > 0, "the relative change must be positive", relative);
    return with(copy -> copy.enoughChange = relative);
  }

  @Override
  public Direction solve(NewtonSystem system) {
    Lessons lessons = system.memory(this, Lessons::new);
    if (lessons.abandoned) {
      return Pcg.linkSide().solve(system);
    }
    Messages messages = messages(system);
    Direction plain = sweep(system, messages, lessons);
    if (!robust || plain.outcome() == Outcome.CONVERGED || plain.iterations() == maxSweeps) {
      return plain;
    }
    Direction found = precondition(system, messages, plain);
    if (found.outcome() == Outcome.CONVERGED || maxSweeps < ROBUST_SWEEPS) {
      return found;
    }
    lessons.abandoned = true;
    return solve(system)
        .after(found.iterations(), found.note() + "; that failed too, so the diagonal does");
  }

  /** GaBP's estimate of the diagonal of (E + R D⁻¹ Rᵀ)⁻¹ after a solve; exact on a tree. */
  public double[] priceVariances(NewtonSystem system) {
    return settled(system, maxSweeps).priceVariances();
  }

  @Override
  public String name() {
    return damping < 1 ? name + " damped" : name;
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%s, merges %d, damping %s, change %s, %s, %d",
        name,
        merges,
        damping,
        enoughChange,
        warmStart ? "warm" : "cold",
        maxSweeps);
  }

  /** The messages once their variances have stopped changing, or after so many sweeps. */
  Messages settled(NewtonSystem system, int sweeps) {
    Messages messages = messages(system);
    double[] before = null;
    for (int sweep = 0;
        sweep < sweeps && !Arrays.equals(before, messages.priceVariances());
        sweep++) {
      before = messages.priceVariances();
      messages.sweep();
    }
    return messages;
  }

  /** This schedule's messages, restarted on the system's current step. */
  Messages messages(NewtonSystem system) {
    Messages messages =
        system.memory(
            toString(),
            () -> {
              Engine engine = blocks == 0 ? system.engine : system.engine.split(blocks);
              int perSweep = merges > 0 ? merges : usualMerges(engine);

              return new Messages(system, engine, new Schedule(flooding, perSweep, damping));
            });
    messages.restart(warmStart);
    return messages;
  }

  private Direction sweep(NewtonSystem system, Messages messages, Lessons lessons) {
    double[] moved = new double[CRAWL_SWEEPS];
    double least = Double.POSITIVE_INFINITY;
    for (int sweeps = 1; ; sweeps++) {
      Change change = messages.sweep();
      if (!(change.moved() <= BLOW_UP * least)) {
        return beliefs(system, messages, sweeps, Outcome.FAILED);
      }
      least = Math.min(least, Math.max(change.moved(), 1e-9 * change.size()));
      int slot = sweeps % CRAWL_SWEEPS;
      boolean crawling = sweeps > CRAWL_SWEEPS && change.moved() >= CRAWL * moved[slot];
      boolean last = sweeps == maxSweeps || (robust && crawling);
      moved[slot] = change.moved();
      if (enoughChange > 0) {
        if (change.moved() <= enoughChange * change.size()) {
          return beliefs(system, messages, sweeps, Outcome.CONVERGED);
        }
      } else if (last
          || lessons.residualPerChange * change.moved() <= system.tolerance()
          || sweeps % 8 == 0) {
        // The true residual costs a pass, so it is looked at when the change predicts success.
        Direction direction = beliefs(system, messages, sweeps, Outcome.CONVERGED);
        double residual = system.residual(direction);
        lessons.residualPerChange = change.moved() > 0 ? residual / change.moved() : 0;
        if (residual <= system.tolerance()) {
          return direction;
        }
      }
      if (last) {
        boolean growing = change.moved() > 2 * least;
        return beliefs(system, messages, sweeps, growing ? Outcome.FAILED : Outcome.LIMIT);
      }
    }
  }

  private Direction beliefs(NewtonSystem system, Messages messages, int sweeps, Outcome outcome) {
    double[] prices = messages.priceStep(new double[system.engine.links]);
    double[] rates = enoughChange > 0 ? system.engine.whole().get(Slot.STEP).clone() : null;
    return new Direction(prices, rates, sweeps, outcome, "");
  }

  /** Goes on from where plain sweeps ended, with the variances that they have settled. */
  private Direction precondition(NewtonSystem system, Messages messages, Direction plain) {
    boolean diverged = plain.outcome() == Outcome.FAILED;
    double[] x = diverged ? new double[system.engine.links] : plain.priceStep();
    int limit = (maxSweeps - plain.iterations() + 1) / 2; // an iteration makes two sweeps
    Direction found = LinkSide.of(system).solve(messages::precondition, x, limit, 0);
    return found.after(
        plain.iterations() + found.iterations(),
        "plain sweeps " + (diverged ? "diverged" : "stalled") + ", so GaBP preconditions CG");
  }

  /** Blocks must merge more often the more there are, and the more flows meet on a link. */
  private static int usualMerges(Engine engine) {
    double entries = engine.run(0, shard -> Tally.ofSums(shard.entries())).sum(0);
    double needed =
        Math.max(Math.min(4, engine.shards() / 2.0), entries / engine.links / FLOWS_A_MERGE);
    return (int) Math.max(1, Math.min(engine.isLocal() ? 16 : 4, Math.ceil(needed)));
  }

  private Gabp with(Consumer<Gabp> change) {
    var copy = new Gabp(name);
    copy.flooding = flooding;
    copy.robust = robust;
    copy.blocks = blocks;
    copy.merges = merges;
    copy.damping = damping;
    copy.enoughChange = enoughChange;
    copy.warmStart = warmStart;
    copy.maxSweeps = maxSweeps;
    change.accept(copy);
    return copy;
  }
}
