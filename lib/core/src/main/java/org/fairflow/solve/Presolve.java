package org.fairflow.solve;

import java.util.stream.IntStream;
import org.fairflow.problem.Problem;
import org.fairflow.problem.Routes;

/** Takes out of a problem what needs no solving, before a method sees it. */
final class Presolve {
  /** Beyond this size, links are compared only if they are crowded enough to be likely to nest. */
  private static final int SMALL_ENTRIES = 300_000;

  private static final int CROWDED = 12;

  /** Otherwise the problem is copied only if that leaves at most this share of its links. */
  private static final double WORTH_COPYING = 2.0 / 3;

  private Presolve() {}

  /** The method, spared the flows that cannot move: fixed, blocked or on a link with no room. */
  static Method withoutPinnedFlows(Method method) {
    return run -> {
      Problem problem = run.problem();
      if (!run.engine.anyLink(i -> run.room[i] == 0)
          && !run.engine.anyFlow(j -> isFixed(problem, j))) {
        method.run(run);
        return;
      }
      double[] full = run.engine.perLink(i -> run.room[i] == 0 ? 1 : 0);
      var reduction =
          new Reduction(
              problem,
              run.room,
              j -> !isFixed(problem, j) && problem.routes().sumOver(j, full) == 0,
              i -> full[i] == 0);
      run.engine.count(1);
      run.note("presolve: " + reduction.droppedFlows() + " flows are fixed or blocked");
      run.within(reduction, method);
    };
  }

  /** The method, spared the links that are unused, never binding, duplicate or dominated. */
  static Method withoutIdleLinks(Method method) {
    return run -> {
      if (!run.settings.presolve || !run.engine.isLocal()) {
        method.run(run);
        return;
      }
      Problem problem = run.problem();
      boolean[] needed = mayBind(run);
      int entries = problem.routes().entries();
      if (entries <= SMALL_ENTRIES || entries / CROWDED >= problem.links()) {
        dropDominated(run, needed);
      } else if (IntStream.range(0, needed.length).filter(i -> needed[i]).count()
          > WORTH_COPYING * needed.length) {
        method.run(run);
        return;
      }
      var reduction = new Reduction(problem, run.room, j -> true, i -> needed[i]);
      if (!reduction.keepsAll()) {
        run.engine.count(0.5);
        run.note(
            "presolve: dropped " + reduction.droppedLinks() + " of " + problem.links() + " links");
      }
      run.within(reduction, method);
    };
  }

  private static boolean isFixed(Problem problem, int j) {
    return problem.minRate(j) == problem.maxRate(j);
  }

  /** A link can bind only if its flows reach its capacity when each takes the most it can. */
  private static boolean[] mayBind(Run run) {
    Problem problem = run.problem();
    double[] most = run.engine.perFlow(j -> Math.min(problem.maxRate(j), problem.narrowest(j)));
    double[] loads = run.engine.run(1, shard -> Flows.loads(shard, most)).links();
    boolean[] mayBind = new boolean[problem.links()];
    for (int i = 0; i < mayBind.length; i++) {
      mayBind[i] = loads[i] >= problem.capacity(i);
    }
    return mayBind;
  }

  /** Link i follows from a link k that is no wider and carries all of its flows. */
  private static void dropDominated(Run run, boolean[] needed) {
    Problem problem = run.problem();
    Routes routes = problem.routes();
    Routes flowsOn = routes.transpose();
    run.engine.count(1);
    for (int i = 0; i < needed.length; i++) {
      if (!needed[i]) {
        continue;
      }
      if (i % 256 == 0) {
        run.engine.team.checkpoint();
      }
      int j = shortestFlow(routes, flowsOn, i);
      for (int entry = routes.start(j); entry < routes.end(j) && needed[i]; entry++) {
        int k = routes.link(entry);
        boolean narrower = k != i && needed[k] && problem.capacity(k) <= problem.capacity(i);
        needed[i] = !(narrower && carriesAll(flowsOn, k, i));
      }
    }
  }

  private static int shortestFlow(Routes routes, Routes flowsOn, int i) {
    int shortest = flowsOn.link(flowsOn.start(i));
    for (int entry = flowsOn.start(i); entry < flowsOn.end(i); entry++) {
      int j = flowsOn.link(entry);
      shortest = routes.length(j) < routes.length(shortest) ? j : shortest;
    }
    return shortest;
  }

  /** Whether link k carries every flow of link i, by a merge of their sorted lists. */
  private static boolean carriesAll(Routes flowsOn, int k, int i) {
    int theirs = flowsOn.start(k);
    for (int ours = flowsOn.start(i); ours < flowsOn.end(i); ours++, theirs++) {
      int last = flowsOn.end(k) - (flowsOn.end(i) - ours);
      while (theirs <= last && flowsOn.link(theirs) < flowsOn.link(ours)) {
        theirs++;
      }
      if (theirs > last || flowsOn.link(theirs) != flowsOn.link(ours)) {
        return false;
      }
    }
    return true;
  }
}
