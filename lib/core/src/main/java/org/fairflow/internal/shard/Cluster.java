package org.fairflow.internal.shard;

import org.fairflow.problem.Problem;

/**
 * Where the shards live. A round's link values may change as soon as a call returns, so a cluster
 * that keeps a round for later must copy it.
 */
public interface Cluster {
  /** A problem with all the links; its flows need not be any of the real ones. */
  Problem links();

  /** The number of shards. */
  int shards();

  /** Applies a round to every shard exactly once, and merges the tallies in a fixed order. */
  Tally run(Round round);

  /** Applies a round that reports nothing; it may wait until the next {@link #run}. */
  default void update(Round round) {
    run(round);
  }
}
