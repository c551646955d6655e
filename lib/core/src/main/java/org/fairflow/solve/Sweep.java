package org.fairflow.solve;

import static org.fairflow.internal.shard.Slot.CURVATURE;
import static org.fairflow.internal.shard.Slot.MESSAGE_MEAN;
import static org.fairflow.internal.shard.Slot.MESSAGE_VARIANCE;
import static org.fairflow.internal.shard.Slot.PULL;
import static org.fairflow.internal.shard.Slot.STEP;

import java.io.Serializable;
import java.util.Arrays;
import org.fairflow.internal.shard.Shard;
import org.fairflow.problem.Routes;

/** One thread's part of a sweep of {@link Messages}: the update of Table I, a flow at a time. */
final class Sweep {
  /** Q less one flow's part is at least E; below this share of Q it is rounding. */
  private static final double CANCELLATION = 1e-15;

  /** Flows whose links are brought into the cache at a time. */
  private static final int AHEAD = 32;

  private final Kind kind;
  private final Routes routes;
  private final double[] d;
  private final double[] a;
  private final double[] beliefs;
  private final double[] variances;
  private final double[] means;

  /** The totals that are read, and those that are updated: the same unless flooding. */
  private final double[] heard;

  private final double[] told;
  private double[] replies = new double[64];

  /** Σ D·(change of a mean)², and Σ D·(belief)², over the entries visited. */
  double moved;

  double size;

  /** Kept only so that the reads of {@link #fetch} are made. */
  long fetched;

  /** A sweep that is not pulled takes a as 0; a fresh one takes the old means as 0. */
  record Kind(double damping, boolean backward, boolean pulled, boolean fresh)
      implements Serializable {}

  Sweep(Shard shard, Kind kind, double[] heard, double[] told) {
    this.kind = kind;
    this.heard = heard;
    this.told = told;
    routes = shard.routes();
    d = shard.get(CURVATURE);
    a = shard.get(PULL);
    beliefs = shard.get(STEP);
    variances = shard.get(MESSAGE_VARIANCE);
    means = shard.get(MESSAGE_MEAN);
  }

  /** Updates a range of flows. */
  void run(int from, int to) {
    for (int done = 0; done < to - from; done += AHEAD) {
      int count = Math.min(AHEAD, to - from - done);
      int first = kind.backward() ? to - done - count : from + done;
      fetch(routes.start(first), routes.start(first + count));
      for (int visit = 0; visit < count; visit++) {
        update(kind.backward() ? first + count - 1 - visit : first + visit);
      }
    }
  }

  private void update(int j) {
    int start = routes.start(j);
    int end = routes.end(j);
    double own = d[j];
    if (own == Double.POSITIVE_INFINITY) {
      return; // pinned: its messages stay 0
    }
    if (kind.fresh()) {
      Arrays.fill(means, start, end, 0);
    }
    if (replies.length < 2 * (end - start)) {
      replies = new double[4 * (end - start)];
    }
    double precision = 0;
    double price = 0;
    for (int k = start, r = 0; k < end; k++, r += 2) { // what each link says, without this flow
      int i = 2 * routes.link(k);
      replies[r] = 1 / (Math.abs(heard[i] - variances[k]) + CANCELLATION * heard[i]);
      replies[r + 1] = (heard[i + 1] - means[k]) * replies[r];
      precision += replies[r];
      price += replies[r + 1];
    }
    double pull = (kind.pulled() ? a[j] : 0) - price;
    double squares = 0;
    for (int k = start, r = 0; k < end; k++, r += 2) { // what the flow says, without each link
      int i = 2 * routes.link(k);
      double variance = 1 / (own + (precision - replies[r]));
      double change = kind.damping() * ((pull + replies[r + 1]) * variance - means[k]);
      told[i] += variance - variances[k];
      told[i + 1] += change;
      variances[k] = variance;
      means[k] += change;
      squares += change * change;
    }
    beliefs[j] = pull / (own + precision);
    moved += own * squares;
    size += own * beliefs[j] * beliefs[j] * (end - start);
  }

  /** Reads some entries' totals in a loop so plain that their trips to memory overlap. */
  private void fetch(int from, int to) {
    long bits = 0;
    for (int k = from; k < to; k++) {
      bits ^= Double.doubleToRawLongBits(heard[2 * routes.link(k)]);
    }
    fetched = bits;
  }
}
