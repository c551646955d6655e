package org.fairflow.solve;

import org.fairflow.solve.Direction.Outcome;

/**
 * PCG on the link side, with as much of a Cholesky factor for its preconditioner as pays. It begins
 * with the diagonal. Whenever the iterations have cost more than the preconditioner, it buys a
 * {@link StrongFactor} with a lower threshold, and when a factor costs too much it raises that.
 */
final class CheapestNewton implements NewtonSolver {
  private static final double LEAST_BUDGET = Tune.get("budget", 30);
  private static final double MOST_BUDGET = 1e6;
  private static final double STEP = Tune.get("step", 10);

  private final Run run;
  private double threshold = Tune.get("theta", 10);

  /** The passes that a factor may cost, and that are spent on iterations before a better one. */
  private double budget = LEAST_BUDGET;

  private boolean factoring;

  CheapestNewton(Run run) {
    this.run = run;
  }

  @Override
  public Direction solve(NewtonSystem system) {
    Side side = LinkSide.of(system);
    double[] x = new double[side.size];
    double[] crowds = system.memory(this, () -> Flows.crowds(system.engine).clone());
    int spent = 0;
    if (!factoring) {
      Direction found = side.solve(side.diagonalPreconditioner(), x, (int) budget, 0);
      if (found.outcome() == Outcome.CONVERGED) {
        return found;
      }
      spent = found.iterations();
      factoring = true;
      run.note("pcg slowed, so a Cholesky factor of the strong couplings now preconditions it");
    }
    while (true) {
      var factor = new StrongFactor(system, crowds, threshold, budget);
      while (factor.passes() > budget && threshold < 1e30) {
        if (Tune.DEBUG)
          System.err.printf(
              "   theta %.0e too dear %.0f of %.0f%n", threshold, factor.passes(), budget);
        threshold *= STEP;
        factor = new StrongFactor(system, crowds, threshold, budget);
      }
      if (Double.isInfinite(factor.passes()) || !factor.factor()) {
        return side.direction(x, spent, Outcome.FAILED);
      }
      int limit = (int) Math.max(10, 2 * budget / factor.passesAnIteration());
      Direction found = side.solve(factor::precondition, x, limit, 0);
      double iterating = found.iterations() * factor.passesAnIteration();
      if (Tune.DEBUG)
        System.err.printf(
            "   theta %.0e factor %.0f its %d (%.0f) budget %.0f %s %s%n",
            threshold,
            factor.passes(),
            found.iterations(),
            iterating,
            budget,
            factor.size(),
            found.outcome());
      boolean hopeless =
          budget >= MOST_BUDGET || (threshold < 1e-3 && found.outcome() != Outcome.CONVERGED);
      if (iterating > 2 * factor.passes() && threshold >= 1e-3) {
        threshold /= STEP;
      } else if (factor.passes() > 4 * iterating) {
        threshold *= STEP;
      }
      if (found.outcome() == Outcome.CONVERGED || hopeless) {
        budget =
            Math.max(
                LEAST_BUDGET, Math.max(budget / 2, 1.5 * Math.max(iterating, factor.passes())));
        return found.withOutcome(hopeless ? Outcome.LIMIT : Outcome.CONVERGED).after(spent, "");
      }
      spent += found.iterations();
      budget *= 3;
    }
  }

  @Override
  public String name() {
    return factoring ? "cholesky pcg" : "pcg";
  }
}
