package org.fairflow.solve;

import static org.fairflow.internal.shard.Slot.EXCESS;

import org.fairflow.internal.shard.Shard;
import org.fairflow.internal.shard.Slot;
import org.fairflow.internal.shard.Tally;
import org.fairflow.problem.Problem;
import org.fairflow.problem.Routes;
import org.fairflow.problem.Utility;

/** Formulas and rounds on flows that several methods share. */
final class Flows {
  /** Minimum rates that leave less than this share of a capacity fill it. */
  private static final double FULL = 1e-12;

  private Flows() {}

  /** The weighted U'(rate). */
  static double slope(Problem problem, int j, double rate) {
    return problem.weight(j) * problem.utility(j).slope(rate);
  }

  /** The weighted -U''(rate). */
  static double bend(Problem problem, int j, double rate) {
    return -problem.weight(j) * problem.utility(j).curvature(rate);
  }

  /** The rate up to a ceiling that a flow would buy at a route price. */
  static double demand(Problem problem, int j, double price, double ceiling) {
    return problem.utility(j).demand(price / problem.weight(j), problem.minRate(j), ceiling);
  }

  /** A finite bound above every feasible rate, which keeps the dual function finite. */
  static double ceiling(Problem problem, int j) {
    return Math.min(problem.maxRate(j), 2 * problem.narrowest(j));
  }

  /** The flow's alpha, or NaN if its utility is of another kind. */
  static double alpha(Problem problem, int j) {
    return problem.utility(j) instanceof Utility.AlphaFair fair ? fair.alpha() : Double.NaN;
  }

  /** A route price at which a flow wants no more than its minimum. */
  static double deterrent(Problem problem, int j) {
    if (problem.isBlocked(j) || problem.minRate(j) == problem.maxRate(j)) {
      return 0;
    }
    double rate = problem.minRate(j);
    boolean steep = Double.isInfinite(slope(problem, j, rate));
    return Math.max(0, slope(problem, j, steep ? 1e-16 * problem.narrowest(j) : rate));
  }

  /** Refuses a problem with a linear flow, whose demand jumps from nothing to everything. */
  static void requireStrictlyConcave(Engine engine, String method) {
    double linear = countLinear(engine);
    if (linear > 0) {
      throw new UnsupportedProblemException(
          String.format(
              "%s needs strictly concave utilities, and %d of the flows are linear;"
                  + " auto, cholesky and admm take them",
              method, (long) linear));
    }
  }

  static double countLinear(Engine engine) {
    return engine.run(0, Flows::countLinear).sum(0);
  }

  private static Tally countLinear(Shard shard) {
    Problem problem = shard.problem();
    int linear = 0;
    for (int j = shard.from(); j < shard.to(); j++) {
      double alpha = alpha(problem, j);
      boolean straight =
          Double.isNaN(alpha) ? bend(problem, j, 1e-3 * ceiling(problem, j)) == 0 : alpha == 0;
      linear += straight && !problem.isBlocked(j) ? 1 : 0;
    }
    return Tally.ofSums(linear);
  }

  /** What each link has left once the minimum rates are served; exactly 0 if they fill it. */
  static double[] room(Engine engine) {
    if (engine.run(0, Flows::sumMinRates).sum(0) == 0) {
      return engine.perLink(engine::capacity);
    }
    double[] reserved = engine.run(0.5, Flows::reserve).links();
    return engine.perLink(
        i -> reserved[i] < (1 - FULL) * engine.capacity(i) ? engine.capacity(i) - reserved[i] : 0);
  }

  private static Tally sumMinRates(Shard shard) {
    double sum = 0;
    for (int j = shard.from(); j < shard.to(); j++) {
      sum += shard.problem().minRate(j);
    }
    return Tally.ofSums(sum);
  }

  private static Tally reserve(Shard shard) {
    double[] reserved = shard.zeros(1);
    for (int j = shard.from(); j < shard.to(); j++) {
      shard.routes().addAlong(j, shard.problem().minRate(j), reserved);
    }
    return Tally.ofLinks(reserved);
  }

  /** R times one of the flows' arrays; valid until the next round. */
  static double[] loads(Engine engine, Slot slot) {
    return engine.run(0.5, shard -> loads(shard, shard.get(slot))).links();
  }

  static Tally loads(Shard shard, double[] perFlow) {
    double[] loads = shard.zeros(1);
    Routes routes = shard.routes();
    for (int j = shard.from(); j < shard.to(); j++) {
      routes.addAlong(j, perFlow[j], loads);
    }
    return Tally.ofLinks(loads);
  }

  /** The number of flows on each link; valid until the next round. */
  static double[] crowds(Engine engine) {
    return engine.run(0.5, Flows::crowds).links();
  }

  private static Tally crowds(Shard shard) {
    double[] crowds = shard.zeros(1);
    Routes routes = shard.routes();
    for (int k = routes.start(shard.from()), end = routes.start(shard.to()); k < end; k++) {
      crowds[routes.link(k)]++;
    }
    return Tally.ofLinks(crowds);
  }

  /** Sets each flow's excess to the least equal share of a link's room along its route. */
  static void shareEqually(Engine engine, double[] room) {
    double[] crowds = crowds(engine);
    double[] shares = engine.perLink(i -> room[i] / crowds[i]);
    engine.run(0.5, shard -> takeLeast(shard, shares));
  }

  private static Tally takeLeast(Shard shard, double[] shares) {
    Problem problem = shard.problem();
    Routes routes = shard.routes();
    double[] excess = shard.get(EXCESS);
    for (int j = shard.from(); j < shard.to(); j++) {
      double least = problem.maxRate(j) - problem.minRate(j);
      for (int k = routes.start(j), end = routes.end(j); k < end; k++) {
        least = Math.min(least, shares[routes.link(k)]);
      }
      excess[j] = least;
    }
    return Tally.NONE;
  }

  /**
   * Prices of the right size for the current rates: each flow spreads its spending x·U' over its
   * links, and a link's price is its income over its room. A full link deters its flows.
   */
  static double[] spreadSpending(Engine engine, double[] room) {
    double[] income = engine.run(0.5, shard -> spend(shard, room)).links();
    return engine.perLink(i -> room[i] > 0 ? income[i] / room[i] : income[i]);
  }

  private static Tally spend(Shard shard, double[] room) {
    Problem problem = shard.problem();
    Routes routes = shard.routes();
    double[] excess = shard.get(EXCESS);
    double[] income = shard.zeros(1);
    for (int j = shard.from(); j < shard.to(); j++) {
      if (excess[j] > 0) {
        routes.addAlong(j, excess[j] * worth(problem, j, excess[j]) / routes.length(j), income);
        continue;
      }
      for (int k = routes.start(j); k < routes.end(j); k++) {
        income[routes.link(k)] += room[routes.link(k)] == 0 ? deterrent(problem, j) : 0;
      }
    }
    return Tally.ofLinks(income);
  }

  /**
   * A positive price on the scale of U' at this excess, even where the utility has levelled off.
   */
  static double worth(Problem problem, int j, double excess) {
    double low = problem.minRate(j);
    double slope = slope(problem, j, low + excess);
    for (double nearer = excess; !(slope > 0) && nearer > 1e-18 * excess; nearer /= 4) {
      slope = slope(problem, j, low + nearer);
    }
    return Math.max(Math.abs(slope), 1e-280);
  }
}
