package org.fairflow.solve;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.fairflow.problem.Problem;
import org.fairflow.problem.ProblemBuilder;
import org.fairflow.problem.Routes;
import org.fairflow.solve.Run.Point;

/**
 * A problem with some flows held at their minimum and some links left out, and the way back. A link
 * that is left out has price 0, unless minimum rates fill it.
 */
final class Reduction {
  private final Problem problem;
  private final double[] room;
  private final int[] flows;
  private final int[] links;

  Reduction(Problem problem, double[] room, IntPredicate keepFlow, IntPredicate keepLink) {
    this.problem = problem;
    this.room = room;
    flows = IntStream.range(0, problem.flows()).filter(keepFlow).toArray();
    links = IntStream.range(0, problem.links()).filter(keepLink).toArray();
  }

  int droppedFlows() {
    return problem.flows() - flows.length;
  }

  int droppedLinks() {
    return problem.links() - links.length;
  }

  boolean keepsAll() {
    return droppedFlows() == 0 && droppedLinks() == 0;
  }

  Problem reduced() {
    Routes routes = problem.routes();
    double[] capacities = room.clone();
    for (int j : flows) {
      if (problem.minRate(j) > 0) {
        routes.addAlong(j, problem.minRate(j), capacities);
      }
    }
    ProblemBuilder builder = Problem.builder();
    int[] renumbered = new int[problem.links()];
    Arrays.fill(renumbered, -1);
    for (int kept = 0; kept < links.length; kept++) {
      renumbered[links[kept]] = kept;
      builder.link(capacities[links[kept]]);
    }
    for (int j : flows) {
      int[] route = routes.route(j);
      int length = 0;
      for (int i : route) {
        route[length] = renumbered[i];
        length += route[length] < 0 ? 0 : 1;
      }
      builder.flow(length == route.length ? route : Arrays.copyOf(route, length));
      builder.utility(problem.utility(j)).weight(problem.weight(j));
      builder.minRate(problem.minRate(j)).maxRate(problem.maxRate(j));
    }
    return builder.build();
  }

  Point reduce(Point point) {
    return new Point(pick(point.rates, flows), pick(point.prices, links));
  }

  Point restore(Point point) {
    Routes routes = problem.routes();
    double[] rates = new double[problem.flows()];
    double[] prices = new double[problem.links()];
    for (int j = 0, kept = 0; j < rates.length; j++) {
      if (kept < flows.length && flows[kept] == j) {
        rates[j] = point.rates[kept++];
        continue;
      }
      rates[j] = problem.minRate(j);
      for (int i : routes.route(j)) {
        prices[i] = room[i] == 0 ? Math.max(prices[i], Flows.deterrent(problem, j)) : 0;
      }
    }
    for (int kept = 0; kept < links.length; kept++) {
      prices[links[kept]] = point.prices[kept];
    }
    return new Point(rates, prices);
  }

  private static double[] pick(double[] values, int[] indices) {
    return Arrays.stream(indices).mapToDouble(index -> values[index]).toArray();
  }
}
