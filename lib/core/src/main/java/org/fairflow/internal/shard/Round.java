package org.fairflow.internal.shard;

import java.io.Serializable;

/**
 * Work for every shard. It carries only link values and scalars, changes the shard in place, and is
 * deterministic, so it can be replayed from an earlier state.
 */
@FunctionalInterface
public interface Round extends Serializable {
  /** Does one shard's part. */
  Tally apply(Shard shard);
}
