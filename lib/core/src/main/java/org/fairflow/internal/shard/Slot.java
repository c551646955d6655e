package org.fairflow.internal.shard;

/** The arrays that live with the flows. Each holds a number per flow, or per entry of R. */
public enum Slot {
  /** x = f - min_rate, of the current iterate. */
  EXCESS,
  /** y = max_rate - f. */
  HEADROOM,
  /** μ, the multiplier of min_rate; 0 where the bound needs none. */
  LOWER_PRICE,
  /** ν, the multiplier of max_rate; 0 where the bound needs none. */
  UPPER_PRICE,
  /** The flow's weight ω in the barrier. */
  BARRIER_WEIGHT,
  /** q = Rᵀλ, as of the last certificate. */
  ROUTE_PRICE,
  /** D of the Newton system. */
  CURVATURE,
  /** a of the Newton system. */
  PULL,
  /** Δf. */
  STEP,
  /** The feasible rates of the last certificate. */
  CANDIDATE,
  /** The best feasible rates so far. */
  BEST,
  /** Per entry, the variance in a flow's GaBP message to a link. */
  MESSAGE_VARIANCE,
  /** Per entry, the mean in a flow's GaBP message to a link. */
  MESSAGE_MEAN;

  boolean perEntry() {
    return this == MESSAGE_VARIANCE || this == MESSAGE_MEAN;
  }
}
