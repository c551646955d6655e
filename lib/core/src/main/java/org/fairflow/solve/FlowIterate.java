package org.fairflow.solve;

import static org.fairflow.internal.shard.Slot.BARRIER_WEIGHT;
import static org.fairflow.internal.shard.Slot.CURVATURE;
import static org.fairflow.internal.shard.Slot.EXCESS;
import static org.fairflow.internal.shard.Slot.HEADROOM;
import static org.fairflow.internal.shard.Slot.LOWER_PRICE;
import static org.fairflow.internal.shard.Slot.PULL;
import static org.fairflow.internal.shard.Slot.ROUTE_PRICE;
import static org.fairflow.internal.shard.Slot.STEP;
import static org.fairflow.internal.shard.Slot.UPPER_PRICE;

import org.fairflow.internal.shard.Shard;
import org.fairflow.internal.shard.Tally;
import org.fairflow.problem.Problem;

/**
 * One shard's half of the interior-point iterate: each flow's excess x over its minimum and
 * headroom y under its maximum, with their multipliers μ and ν. Optimality is U' - q + μ - ν = 0. A
 * maximum that cannot bind has y = ∞ and ν = 0, and a flow that cannot move has x = 0.
 */
final class FlowIterate {
  /** A step may raise U' to this many times the larger of itself and the route price. */
  private static final double FALL = 4;

  private final Shard shard;
  private final Problem problem;
  private final double[] x;
  private final double[] y;
  private final double[] mu;
  private final double[] nu;
  private final double[] weight;
  private final double[] q;
  private final double[] step;

  FlowIterate(Shard shard) {
    this.shard = shard;
    problem = shard.problem();
    x = shard.get(EXCESS);
    y = shard.get(HEADROOM);
    mu = shard.get(LOWER_PRICE);
    nu = shard.get(UPPER_PRICE);
    weight = shard.get(BARRIER_WEIGHT);
    q = shard.get(ROUTE_PRICE);
    step = shard.get(STEP);
  }

  /** Moves inside the bounds: to a share of the current excess, but no more than a given one. */
  Tally enter(double share, double most) {
    for (int j = shard.from(); j < shard.to(); j++) {
      x[j] = Math.min(Math.min(share * x[j], most), range(j) / 2);
    }
    return Tally.NONE;
  }

  /**
   * Gives each flow its barrier weight, what it spends but at least the links' mean, and the
   * multipliers that go with it. With no mean, all multipliers are 1.
   */
  Tally begin(double mean, boolean unitWeights) {
    for (int j = shard.from(); j < shard.to(); j++) {
      if (x[j] > 0) {
        boolean capped = Double.isFinite(range(j)) && problem.maxRate(j) <= problem.narrowest(j);
        double product = Math.max(mean, x[j] * Math.max(Flows.worth(problem, j, x[j]), q[j]));
        y[j] = capped ? range(j) - x[j] : Double.POSITIVE_INFINITY;
        weight[j] = unitWeights ? 1 : product;
        mu[j] = Double.isNaN(mean) ? 1 : product / x[j];
        nu[j] = !capped ? 0 : Double.isNaN(mean) ? 1 : product / y[j];
      }
    }
    return Tally.NONE;
  }

  /** Sets the multipliers to those of a barrier level at the current rates. */
  Tally centre(double level) {
    for (int j = shard.from(); j < shard.to(); j++) {
      y[j] = nu[j] > 0 ? range(j) - x[j] : y[j];
      mu[j] = level * weight[j] / x[j];
      nu[j] = level * weight[j] / y[j];
    }
    return Tally.NONE;
  }

  /** Counts the bounds that have a barrier. */
  Tally pairs() {
    int pairs = 0;
    for (int j = shard.from(); j < shard.to(); j++) {
      pairs += (mu[j] > 0 ? 1 : 0) + (nu[j] > 0 ? 1 : 0);
    }
    return Tally.ofSums(pairs);
  }

  /** Σ μx + νy. */
  double products() {
    double products = 0;
    for (int j = shard.from(); j < shard.to(); j++) {
      products += mu[j] * x[j] + (nu[j] > 0 ? nu[j] * y[j] : 0);
    }
    return products;
  }

  /**
   * Sets D and a. A flow that is charged more than it is worth has its curvature raised by that
   * ratio. For a log utility this linearizes f·q = w rather than w / f = q, and cannot overshoot 0.
   */
  Tally linearize(Barrier barrier, boolean plainNewton) {
    double[] d = shard.get(CURVATURE);
    double[] a = shard.get(PULL);
    for (int j = shard.from(); j < shard.to(); j++) {
      if (x[j] == 0) {
        d[j] = Double.POSITIVE_INFINITY;
        continue;
      }
      double slope = slope(j);
      double bend = Flows.bend(problem, j, problem.minRate(j) + x[j]);
      if (!plainNewton && slope > 0) {
        bend *= Math.max(1, (q[j] + nu[j]) / (slope + mu[j]));
      }
      d[j] = bend + mu[j] / x[j] + nu[j] / y[j];
      a[j] = slope - q[j] + lowerTarget(j, barrier) / x[j] - upperTarget(j, barrier) / y[j];
    }
    return Tally.NONE;
  }

  /**
   * The largest share of its distance to the boundary that a full step moves a rate, a multiplier.
   */
  Tally reach(Barrier barrier) {
    double primal = 0;
    double dual = 0;
    for (int j = shard.from(); j < shard.to(); j++) {
      if (x[j] > 0) {
        primal = Math.max(primal, -step[j] / fall(j));
        dual = Math.max(dual, -lowerStep(j, barrier) / mu[j]);
      }
      if (nu[j] > 0) {
        primal = Math.max(primal, step[j] / y[j]);
        dual = Math.max(dual, -upperStep(j, barrier) / nu[j]);
      }
    }
    return Tally.ofMaxima(primal, dual);
  }

  /** The squared norm of the flows' residuals after a step, at the prices that it leads to. */
  Tally residual(Barrier barrier, double length, double[] prices) {
    double squares = 0;
    for (int j = shard.from(); j < shard.to(); j++) {
      if (x[j] == 0) {
        continue;
      }
      double moved = length * step[j];
      double lower = mu[j] + length * lowerStep(j, barrier);
      double upper = nu[j] + length * upperStep(j, barrier);
      double slope = Flows.slope(problem, j, problem.minRate(j) + x[j] + moved);
      double dual = slope - shard.routes().sumOver(j, prices) + lower - upper;
      double below = lower * (x[j] + moved) - lowerTarget(j, barrier);
      double above = nu[j] > 0 ? upper * (y[j] - moved) - upperTarget(j, barrier) : 0;
      squares += dual * dual + below * below + above * above;
    }
    return Tally.ofSums(squares);
  }

  /** Takes a step, and tallies the new loads and products. */
  Tally advance(Barrier barrier, Stride stride) {
    for (int j = shard.from(); j < shard.to(); j++) {
      if (x[j] == 0) {
        continue;
      }
      double lower = stride.dual(mu[j], lowerStep(j, barrier));
      double upper = stride.dual(nu[j], upperStep(j, barrier));
      double moved = stride.primal(step[j] < 0 ? fall(j) : x[j], step[j]);
      moved = nu[j] > 0 ? Math.min(moved, stride.share() * y[j]) : moved;
      mu[j] += lower;
      nu[j] += upper;
      x[j] += moved;
      y[j] -= moved;
    }
    return Tally.ofLinks(Flows.loads(shard, x).links(), products());
  }

  private double range(int j) {
    return problem.maxRate(j) - problem.minRate(j);
  }

  private double slope(int j) {
    return Flows.slope(problem, j, problem.minRate(j) + x[j]);
  }

  /** How far a rate may fall in one step: for alpha above 1, U' soon leaves its tangent. */
  private double fall(int j) {
    double alpha = Flows.alpha(problem, j);
    if (!(alpha > 1)) {
      return x[j];
    }
    double slope = slope(j);
    double kept = Math.pow(slope / (FALL * Math.max(slope, q[j])), 1 / alpha);
    return kept < 1 ? Math.min(x[j], (1 - kept) * (problem.minRate(j) + x[j])) : x[j];
  }

  private double lowerTarget(int j, Barrier barrier) {
    return barrier.target(weight[j], x[j] * q[j]);
  }

  private double upperTarget(int j, Barrier barrier) {
    return nu[j] > 0 ? barrier.target(weight[j], x[j] * nu[j]) : 0;
  }

  private double lowerStep(int j, Barrier barrier) {
    return (lowerTarget(j, barrier) - mu[j] * step[j]) / x[j] - mu[j];
  }

  private double upperStep(int j, Barrier barrier) {
    return nu[j] > 0 ? (upperTarget(j, barrier) + nu[j] * step[j]) / y[j] - nu[j] : 0;
  }
}
