package org.fairflow.solve;

import static org.assertj.core.api.Assertions.assertThat;

import org.fairflow.problem.Problem;
import org.fairflow.problem.Utility;

/** Weak duality computed the plain way, sharing no code with the solver's certificate. */
final class Proof {
  private Proof() {}

  static Solution assertOptimal(Solution solution, double tolerance) {
    assertThat(solution.status()).as("%s %s", solution, solution.notes()).isEqualTo(Status.OPTIMAL);
    assertThat(gapOf(solution)).as("%s", solution).isLessThanOrEqualTo(1.01 * tolerance);
    return solution;
  }

  /** Checks feasibility and returns the gap. */
  static double gapOf(Solution solution) {
    Problem problem = solution.problem();
    double[] loads = new double[problem.links()];
    double gap = 0;
    double scale = 0;
    for (int j = 0; j < problem.flows(); j++) {
      double rate = solution.rate(j);
      double price = 0;
      double ceiling = problem.maxRate(j);
      for (int i : problem.routes().route(j)) {
        loads[i] += rate;
        price += solution.price(i);
        ceiling = Math.min(ceiling, 2 * problem.capacity(i));
      }
      assertThat(rate).isBetween(problem.minRate(j), problem.maxRate(j));
      if (ceiling > 0) {
        Utility utility = problem.utility(j);
        double best = bisect(utility, price / problem.weight(j), problem.minRate(j), ceiling);
        gap +=
            problem.weight(j) * (utility.value(best) - utility.value(rate)) - price * (best - rate);
        scale += rate > 0 ? problem.weight(j) * rate * Math.abs(utility.slope(rate)) : 0;
      }
    }
    for (int i = 0; i < loads.length; i++) {
      assertThat(loads[i]).isLessThanOrEqualTo(problem.capacity(i) * (1 + 1e-11));
      assertThat(solution.price(i)).isNotNegative();
      gap += solution.price(i) * (problem.capacity(i) - loads[i]);
    }
    return gap <= 0 ? 0 : gap / scale;
  }

  private static double bisect(Utility utility, double price, double low, double high) {
    double below = Math.max(low, 1e-300);
    double above = high;
    for (int step = 0; step < 70; step++) {
      double middle = Math.sqrt(below) * Math.sqrt(above);
      if (utility.slope(middle) > price) {
        below = middle;
      } else {
        above = middle;
      }
    }
    return above;
  }
}
