package org.fairflow.solve;

import java.util.Locale;
import org.fairflow.solve.Direction.Outcome;

/**
 * PCG for as long as a step costs less than a factorization would, and Cholesky from then on. Even
 * the factor's ordering waits until PCG has spent about what that costs.
 */
final class CheapestNewton implements NewtonSolver {
  /** Ordering takes about as long as forming the matrix this many times. */
  private static final double ORDERING = 20;

  private static final int MOST_ITERATIONS = 20_000;

  private final Run run;
  private Factorization factorization;
  private boolean direct;
  private double spent;

  CheapestNewton(Run run) {
    this.run = run;
  }

  @Override
  public Direction solve(NewtonSystem system) {
    if (direct) {
      return factorization.solve();
    }
    Side side = LinkSide.of(system);
    double[] x = new double[side.size];
    int wasted = 0;
    if (factorization == null) {
      double forming =
          Factorization.linkProducts(system.routes()) / (2.0 * system.routes().entries() + 1);
      Direction found = iterate(side, x, Math.max(ORDERING * forming - spent, leastFactor(system)));
      spent += found.iterations();
      if (found.outcome() == Outcome.CONVERGED) {
        return found;
      }
      wasted = found.iterations();
      factorization = new Factorization(system);
    }
    if (!factorization.fits()) {
      return iterate(side, x, MOST_ITERATIONS).after(wasted, "");
    }
    Direction found = iterate(side, x, factorization.passes() - wasted);
    if (found.outcome() == Outcome.CONVERGED) {
      return found.after(wasted, "");
    }
    direct = true;
    String reason =
        String.format(
            Locale.ROOT,
            "cholesky from here on: a factor of %s costs less than the %,d iterations pcg had made",
            factorization.size(),
            wasted + found.iterations());
    run.note(reason);
    return factorization.solve().after(wasted + found.iterations(), reason);
  }

  @Override
  public String name() {
    return direct ? "cholesky" : "pcg";
  }

  /** Passes below which no factorization is worth a look: more where it may be large. */
  private static double leastFactor(NewtonSystem system) {
    double order = Math.min(system.routes().flows(), system.routes().links());
    double dense = order * order * order / 3 / 20 / (2.0 * system.routes().entries() + 1);
    return Math.min(dense, 300);
  }

  private static Direction iterate(Side side, double[] x, double passes) {
    int limit = (int) Math.max(0, Math.min(MOST_ITERATIONS, passes));
    return side.solve(side.diagonalPreconditioner(), x, limit, 0);
  }
}
