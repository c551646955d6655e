package org.fairflow.spark.internal;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import org.fairflow.internal.shard.Round;
import org.fairflow.internal.shard.Shard;
import org.fairflow.internal.shard.Tally;

/**
 * A partition after some round, with what that round reported. A state never changes, so a task
 * that is retried, duplicated or replayed from a checkpoint computes the same next state.
 */
record State(Shard shard, Tally tally) implements Serializable {
  static State initial(Part part) {
    return new State(new Shard(part.problem()), Tally.NONE);
  }

  /** A round as it is now; the link arrays that it captured may change later. */
  static byte[] freeze(Round round) {
    var bytes = new ByteArrayOutputStream();
    try (var objects = new ObjectOutputStream(bytes)) {
      objects.writeObject(round);
    } catch (IOException e) {
      throw new IllegalStateException("a round cannot be sent to the executors: " + e, e);
    }
    return bytes.toByteArray();
  }

  /** The state after some frozen rounds, with the last one's tally. */
  State after(byte[][] rounds) throws IOException, ClassNotFoundException {
    Shard next = shard.copy();
    Tally last = Tally.NONE;
    for (byte[] frozen : rounds) {
      try (var objects = new ObjectInputStream(new ByteArrayInputStream(frozen))) {
        last = ((Round) objects.readObject()).apply(next);
      }
    }
    return new State(next, last);
  }
}
