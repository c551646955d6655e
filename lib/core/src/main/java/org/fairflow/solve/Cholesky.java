package org.fairflow.solve;

/**
 * Solves the {@link NewtonSystem} directly, by a Cholesky factor of its smaller side in an
 * approximate minimum degree order: sparse where the factor is sparse, and dense where it fills in.
 * It suits real networks, which have few links and many flows.
 */
public final class Cholesky implements NewtonSolver {
  /** The direct solver, which has no settings. */
  public Cholesky() {}

  /**
   * {@inheritDoc}
   *
   * @throws UnsupportedProblemException naming the factor's size, if it cannot fit in the heap
   */
  @Override
  public Direction solve(NewtonSystem system) {
    Factorization factorization =
        system.memory(Factorization.class, () -> new Factorization(system));
    if (!factorization.fits()) {
      throw new UnsupportedProblemException(factorization.refusal());
    }
    return factorization.solve();
  }

  @Override
  public String name() {
    return "cholesky";
  }

  @Override
  public String toString() {
    return name();
  }
}
