package org.fairflow.problem;

/** The checks that make every {@link Problem} feasible and bounded. */
final class Validity {
  /** Minimum rates that add up to a capacity within this share are taken to fill it exactly. */
  private static final double ROUNDING = 1e-12;

  private Validity() {}

  static void checkCapacity(int link, double capacity, Names names) {
    if (!(capacity >= 0 && Double.isFinite(capacity))) {
      throw InvalidProblemException.ofLink(
          link, names.get(link), "has capacity " + capacity + "; it must be finite and at least 0");
    }
  }

  static void checkBounded(Problem problem, int flow) {
    if (problem.routes().length(flow) == 0 && Double.isInfinite(problem.maxRate(flow))) {
      throw InvalidProblemException.ofFlow(
          flow, problem.flowName(flow), "has an empty route and no max_rate, so it is unbounded");
    }
  }

  /** Samples a user's utility over the flow's rates, since the certificate rests on concavity. */
  static void checkConcave(Problem problem, int flow) {
    Utility utility = problem.utility(flow);
    if (utility instanceof Utility.AlphaFair || utility instanceof Utility.LogOnePlus) {
      return;
    }
    double low = problem.minRate(flow);
    double range = Math.min(problem.maxRate(flow), problem.narrowest(flow)) - low;
    double slopeAbove = Double.NEGATIVE_INFINITY;
    for (double excess = range; excess > 1e-3 * range; excess /= 4) {
      double rate = low + excess;
      double slope = utility.slope(rate);
      boolean concave =
          utility.curvature(rate) <= 0 && slope >= slopeAbove - 1e-9 * Math.abs(slope);
      if (!concave || Double.isNaN(utility.value(rate))) {
        throw InvalidProblemException.ofFlow(
            flow,
            problem.flowName(flow),
            "has a utility that is not concave, or not a number, at rate " + rate);
      }
      slopeAbove = slope;
    }
  }

  static void checkMinRates(Problem problem) {
    Routes routes = problem.routes();
    double[] reserved = new double[problem.links()];
    for (int j = 0; j < problem.flows(); j++) {
      routes.addAlong(j, problem.minRate(j), reserved);
    }
    for (int i = 0; i < reserved.length; i++) {
      if (reserved[i] > problem.capacity(i) * (1 + ROUNDING)) {
        String fault = "has capacity " + problem.capacity(i) + ", but the minimum rates";
        throw InvalidProblemException.ofLink(
            i, problem.linkName(i), fault + " of its flows add up to " + reserved[i]);
      }
    }
    for (int j = 0; j < problem.flows(); j++) {
      if (problem.minRate(j) > 0 || Double.isFinite(problem.utility(j).value(0))) {
        continue;
      }
      for (int k = routes.start(j); k < routes.end(j); k++) {
        int i = routes.link(k);
        if (reserved[i] >= problem.capacity(i) * (1 - ROUNDING) && !problem.isBlocked(j)) {
          String fault = "is filled by minimum rates, which leaves flow '" + problem.flowName(j);
          throw InvalidProblemException.ofLink(
              i, problem.linkName(i), fault + "' a rate of 0 and a utility of minus infinity");
        }
      }
    }
  }
}
