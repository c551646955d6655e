package org.fairflow.solve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.fairflow.problem.Problem;
import org.fairflow.problem.Routes;

/** The links that coordinate descent works on: those that have a price or may soon need one. */
final class WorkingSet {
  /** Links are grouped by their number of flows up to this, so that loops have steady lengths. */
  private static final int CROWD_CLASSES = 32;

  private static final int ENTRIES_WORTH_COLOURING = (int) Tune.get("colour", 100_000);
  private static final int COLOURS = 31;

  final List<LinkBatch> batches = new ArrayList<>();
  private final Engine engine;
  private final Problem problem;
  private final int[] crowds;
  private final boolean[] member;

  WorkingSet(Engine engine, Problem problem, int[] crowds) {
    this.engine = engine;
    this.problem = problem;
    this.crowds = crowds;
    member = new boolean[crowds.length];
  }

  /** Adds the links that pass a test, at their current prices, and returns their number. */
  int admit(IntPredicate wanted, double[] prices) {
    int[] chosen = byCrowd(wanted);
    if (chosen.length == 0) {
      return 0;
    }
    int entries = Arrays.stream(chosen).map(i -> crowds[i]).sum();
    var batch = new LinkBatch(chosen.length, entries, false);
    int[] cursor = new int[crowds.length];
    long[] isNew = new long[crowds.length / 64 + 1];
    for (int i : chosen) {
      cursor[i] = batch.add(i, problem.capacity(i), prices[i], crowds[i]);
      member[i] = true;
      isNew[i >> 6] |= 1L << i;
    }
    long t0 = System.nanoTime();
    gatherFlows(batch, cursor, isNew);
    Tune.lap("gather");
    if (engine.team.threads() > 1 && entries >= ENTRIES_WORTH_COLOURING) {
      batches.addAll(coloured(batch));
      Tune.lap("colour");
    } else {
      batches.add(batch);
    }
    return chosen.length;
  }

  /** Copies the members' prices to where all links have theirs. */
  void publish(double[] prices) {
    for (LinkBatch batch : batches) {
      for (int k = 0; k < batch.size; k++) {
        prices[batch.links[k]] = batch.prices[k];
      }
    }
  }

  private int[] byCrowd(IntPredicate wanted) {
    int[] found = new int[crowds.length];
    int[] next = new int[CROWD_CLASSES + 2];
    int count = 0;
    for (int i = 0; i < crowds.length; i++) {
      if (!member[i] && wanted.test(i)) {
        found[count++] = i;
        next[Math.min(crowds[i], CROWD_CLASSES) + 1]++;
      }
    }
    Arrays.parallelPrefix(next, Integer::sum);
    int[] sorted = new int[count];
    for (int k = 0; k < count; k++) {
      sorted[next[Math.min(crowds[found[k]], CROWD_CLASSES)]++] = found[k];
    }
    return sorted;
  }

  private void gatherFlows(LinkBatch batch, int[] cursor, long[] isNew) {
    Routes routes = problem.routes();
    int[] flows = batch.flows;
    for (int j = 0; j < routes.flows(); j++) {
      for (int k = routes.start(j), end = routes.end(j); k < end; k++) {
        int i = routes.link(k);
        if ((isNew[i >> 6] >>> i & 1) != 0) {
          flows[cursor[i]++] = j;
        }
      }
    }
    engine.count(0.5);
  }

  /** Greedy colouring: batches whose links share no flow, and a last one of the links left over. */
  private List<LinkBatch> coloured(LinkBatch all) {
    int[] taken = new int[problem.flows()];
    byte[] colours = new byte[all.size];
    int[] sizes = new int[COLOURS + 1];
    int[] entries = new int[COLOURS + 1];
    for (int k = 0; k < all.size; k++) {
      int used = 0;
      for (int entry = all.start[k]; entry < all.start[k + 1]; entry++) {
        used |= taken[all.flows[entry]];
      }
      int colour = Math.min(COLOURS, Integer.numberOfTrailingZeros(~used));
      for (int entry = all.start[k]; entry < all.start[k + 1]; entry++) {
        taken[all.flows[entry]] |= 1 << colour;
      }
      colours[k] = (byte) colour;
      sizes[colour]++;
      entries[colour] += all.start[k + 1] - all.start[k];
    }
    engine.journal.count(2.0 * all.entries());
    LinkBatch[] byColour = new LinkBatch[COLOURS + 1];
    Arrays.setAll(byColour, c -> new LinkBatch(sizes[c], entries[c], c < COLOURS));
    for (int k = 0; k < all.size; k++) {
      byColour[colours[k]].addFrom(all, k, all.start[k], all.start[k + 1]);
    }
    return Arrays.stream(byColour).filter(batch -> batch.size > 0).toList();
  }
}
