package org.fairflow.internal.shard;

import java.io.Serializable;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import org.fairflow.problem.Problem;
import org.fairflow.problem.Routes;

/**
 * A range of a problem's flows with their state. The shards of one machine share their arrays; a
 * shard elsewhere holds a problem of its own flows and all the links.
 */
public final class Shard implements Serializable {
  private static final long serialVersionUID = 1;

  private final Problem problem;
  private final EnumMap<Slot, double[]> slots;

  /** The arrays that are still another shard's, to be cloned on first use. */
  private final EnumSet<Slot> borrowed = EnumSet.noneOf(Slot.class);

  private final int from;
  private final int to;
  private transient double[][] buffers;

  /** All the flows of a problem, with no state yet. */
  public Shard(Problem problem) {
    this(problem, new EnumMap<>(Slot.class), 0, problem.flows());
  }

  private Shard(Problem problem, EnumMap<Slot, double[]> slots, int from, int to) {
    this.problem = problem;
    this.slots = slots;
    this.from = from;
    this.to = to;
  }

  /** The problem whose flows these are. */
  public Problem problem() {
    return problem;
  }

  /** Its routes. */
  public Routes routes() {
    return problem.routes();
  }

  /** The first flow. */
  public int from() {
    return from;
  }

  /** One past the last flow. */
  public int to() {
    return to;
  }

  /** The entries of R in these flows. */
  public int entries() {
    return routes().start(to) - routes().start(from);
  }

  /** One of the state's arrays, indexed as the problem is, and all zero at first. */
  public double[] get(Slot slot) {
    synchronized (slots) {
      if (borrowed.remove(slot)) {
        slots.put(slot, slots.get(slot).clone());
      }
      int size = slot.perEntry() ? routes().entries() : problem.flows();
      return slots.computeIfAbsent(slot, unused -> new double[size]);
    }
  }

  /** Room for one or two totals a link, holding whatever an earlier round left there. */
  public double[] buffer(int perLink) {
    if (buffers == null) {
      buffers = new double[2][];
    }
    if (buffers[perLink - 1] == null) {
      buffers[perLink - 1] = new double[perLink * problem.links()];
    }
    return buffers[perLink - 1];
  }

  /** The same room, cleared. */
  public double[] zeros(int perLink) {
    double[] buffer = buffer(perLink);
    Arrays.fill(buffer, 0);
    return buffer;
  }

  /** A shard with a state of its own, on which a round can run and leave this one as it is. */
  public Shard copy() {
    var copy = new Shard(problem, slots.clone(), from, to);
    copy.borrowed.addAll(slots.keySet());
    return copy;
  }

  /** A range of the flows that shares this shard's state. */
  Shard view(int first, int end) {
    return new Shard(problem, slots, first, end);
  }
}
