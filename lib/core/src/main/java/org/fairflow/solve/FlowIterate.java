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
 * bound that needs no barrier has multiplier 0, and a flow that cannot move has x = 0.
 */
final class FlowIterate {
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
      x[j] = Math.min(Math.min(share * x[j], most), Tune.RANGE * range(j));
    }
    return Tally.NONE;
  }

  /**
   * Gives the bounds their multipliers: 1, or the barrier level on the scale of the flow's price.
   */
  Tally price(boolean unit, double level) {
    for (int j = shard.from(); j < shard.to(); j++) {
      if (x[j] == 0) {
        continue;
      }
      y[j] = range(j) - x[j];
      if (weight[j] == 0) {
        weight[j] = unit ? 1 : x[j] * Math.max(Flows.worth(problem, j, x[j]), q[j]);
      }
      boolean repelled = problem.minRate(j) == 0 && Flows.alpha(problem, j) >= 1; // by U itself
      boolean capped = Double.isFinite(y[j]) && problem.maxRate(j) <= problem.narrowest(j);
      mu[j] = unit ? 1 : repelled ? 0 : level * weight[j] / x[j];
      nu[j] = !capped ? 0 : unit ? 1 : level * weight[j] / y[j];
    }
    return Tally.NONE;
  }

  /** Sums μx + νy, then each flow's relative error in U' - q + μ - ν = 0, then the flows. */
  Tally measure() {
    double products = 0;
    double errors = 0;
    for (int j = shard.from(); j < shard.to(); j++) {
      if (x[j] > 0) {
        double wanted = slope(j) + mu[j];
        double charged = q[j] + nu[j];
        products += mu[j] * x[j] + (nu[j] > 0 ? nu[j] * y[j] : 0);
        errors += Math.abs(wanted - charged) / (Math.abs(wanted) + charged + Double.MIN_NORMAL);
      }
    }
    return Tally.ofSums(products, errors, shard.to() - shard.from());
  }

  /**
   * Sets D and a. Where the net price z is above U', the curvature is raised by z / U'. For a log
   * utility that linearizes f·z = w rather than w / f = z, and cannot overshoot f = 0.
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
      double net = q[j] - mu[j] + nu[j];
      if (!plainNewton && slope > 0 && (net > slope || (Tune.BOTH && net > 0 && mu[j] == 0))) {
        bend *= Math.min(net / slope, Tune.BENDCAP);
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
      }
      if (mu[j] > 0) {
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

  /** Takes a step, and tallies the new loads. */
  Tally advance(Barrier barrier, Stride stride) {
    for (int j = shard.from(); j < shard.to(); j++) {
      if (x[j] == 0) {
        continue;
      }
      double lower = stride.dual(mu[j], lowerStep(j, barrier));
      double upper = stride.dual(nu[j], upperStep(j, barrier));
      double moved = stride.primal(fall(j), step[j]);
      moved = nu[j] > 0 ? Math.min(moved, stride.share() * y[j]) : moved;
      mu[j] += lower;
      nu[j] += upper;
      x[j] += moved;
      y[j] = nu[j] > 0 ? y[j] - moved : Double.POSITIVE_INFINITY;
    }
    return Flows.loads(shard, x);
  }

  private double range(int j) {
    return problem.maxRate(j) - problem.minRate(j);
  }

  private double slope(int j) {
    return Flows.slope(problem, j, problem.minRate(j) + x[j]);
  }

  /** How far a rate may fall in one step: U' = f^(-alpha) is far from linear beyond f / alpha. */
  private double fall(int j) {
    double alpha = Flows.alpha(problem, j);
    return alpha > 1 ? Math.min(x[j], Tune.FALL * (problem.minRate(j) + x[j]) / alpha) : x[j];
  }

  private double lowerTarget(int j, Barrier barrier) {
    return mu[j] > 0 ? barrier.target(weight[j], x[j] * q[j]) : 0;
  }

  private double upperTarget(int j, Barrier barrier) {
    return nu[j] > 0 ? barrier.target(weight[j], x[j] * nu[j]) : 0;
  }

  private double lowerStep(int j, Barrier barrier) {
    return mu[j] > 0 ? (lowerTarget(j, barrier) - mu[j] * step[j]) / x[j] - mu[j] : 0;
  }

  private double upperStep(int j, Barrier barrier) {
    return nu[j] > 0 ? (upperTarget(j, barrier) + nu[j] * step[j]) / y[j] - nu[j] : 0;
  }
}
