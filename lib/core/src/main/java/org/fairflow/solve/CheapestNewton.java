package org.fairflow.solve;

import org.fairflow.solve.Direction.Outcome;

/**
 * PCG on the link side, with as much of a Cholesky factor for its preconditioner as pays. It begins
 * with the diagonal, and goes on to a {@link StrongFactor} whose threshold it moves so that
 * factoring and iterating cost about the same. Costs are counted in passes over R, never timed.
 */
final class CheapestNewton implements NewtonSolver {
  private static final double LEAST_BUDGET = 30;
  private static final double MOST_BUDGET = 1e6;
  private static final double THRESHOLD_STEP = 10;

  /** Here the factor is as good as whole, so a failure is due to rounding. */
  private static final double LOWEST_THRESHOLD = 1e-4;

  private static final double HIGHEST_THRESHOLD = 1e30;

  private final Run run;
  private double threshold = 10;

  /** The passes that a factor may cost, and half of those that may then be spent on iterations. */
  private double budget = LEAST_BUDGET;

  private boolean factoring;

  CheapestNewton(Run run) {
    this.run = run;
  }

  @Override
  public Direction solve(NewtonSystem system) {
    Side side = LinkSide.of(system);
    double[] x = new double[side.size];
    if (factoring) {
      return withFactor(system, side, x);
    }
    Direction found = side.solve(side.diagonalPreconditioner(), x, (int) budget, 0);
    if (found.outcome() == Outcome.CONVERGED) {
      return found;
    }
    factoring = true;
    String reason = "pcg slowed, so a Cholesky factor of the strong couplings now preconditions it";
    run.note(reason);
    return withFactor(system, side, x).after(found.iterations(), reason);
  }

  @Override
  public String name() {
    return factoring ? "cholesky pcg" : "pcg";
  }

  /** Improves x, with three times the budget after each attempt that falls short. */
  private Direction withFactor(NewtonSystem system, Side side, double[] x) {
    for (int spent = 0; ; budget *= 3) {
      StrongFactor factor = affordableFactor(system);
      if (!factor.factor()) {
        return side.direction(x, spent, Outcome.FAILED);
      }
      int limit = (int) Math.max(10, 2 * budget / factor.passesAnIteration());
      Direction found = side.solve(factor::precondition, x, limit, 0).after(spent, "");
      double iterating = (found.iterations() - spent) * factor.passesAnIteration();
      boolean hopeless = budget >= MOST_BUDGET || threshold <= LOWEST_THRESHOLD;
      if (iterating > 2 * factor.passes()) {
        threshold = Math.max(LOWEST_THRESHOLD, threshold / THRESHOLD_STEP);
      } else if (factor.passes() > 4 * iterating) {
        threshold *= THRESHOLD_STEP;
      }
      boolean converged = found.outcome() == Outcome.CONVERGED;
      if (converged || hopeless) {
        double needed = 1.5 * Math.max(iterating, factor.passes());
        budget = Math.max(LEAST_BUDGET, Math.max(budget / 2, needed));
        return converged ? found : found.withOutcome(Outcome.LIMIT);
      }
      spent = found.iterations();
    }
  }

  private StrongFactor affordableFactor(NewtonSystem system) {
    var factor = new StrongFactor(system, threshold, budget);
    while (factor.passes() > budget && threshold < HIGHEST_THRESHOLD) {
      threshold *= THRESHOLD_STEP;
      factor = new StrongFactor(system, threshold, budget);
    }
    return factor;
  }
}
