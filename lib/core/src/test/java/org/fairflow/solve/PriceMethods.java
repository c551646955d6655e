package org.fairflow.solve;

import java.util.Arrays;
import org.fairflow.problem.Problem;

/** Methods as a user would write them: log flows buy their demand, and prices follow a rule. */
final class PriceMethods {
  interface Rule {
    double next(double price, double load, double capacity);
  }

  private PriceMethods() {}

  static Method following(Rule rule) {
    return run -> {
      Problem problem = run.problem();
      double[] prices = new double[problem.links()];
      Arrays.fill(prices, 1);
      double[] rates;
      do {
        rates = Arrays.stream(problem.routes().routePrices(prices)).map(q -> 1 / q).toArray();
        double[] loads = problem.routes().loads(rates);
        Arrays.setAll(prices, i -> rule.next(prices[i], loads[i], problem.capacity(i)));
      } while (run.report(rates, prices));
    };
  }
}
