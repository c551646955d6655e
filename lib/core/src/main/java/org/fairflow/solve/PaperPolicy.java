package org.fairflow.solve;

/** The authors' choices, which follow Boyd and Vandenberghe's Convex Optimization, section 11.7. */
final class PaperPolicy extends Policy {
  private static final double TO_BOUNDARY = 0.99;
  private static final double SUFFICIENT_DECREASE = 0.01;
  private static final int MOST_HALVINGS = 40;

  PaperPolicy(Run run, Recipe recipe, Iterate point) {
    super(run, recipe, point);
  }

  /** 1 / t = η / (10 m). */
  @Override
  Barrier lowerBarrier() {
    return new Barrier(
        point.certificate().absolute() / (recipe.barrierFactor * Math.max(1, run.engine.links)), 0);
  }

  @Override
  double innerTolerance() {
    return 0.1 * recipe.innerTolerance / recipe.barrierFactor; // slacks shrink by that factor
  }

  @Override
  Stride stride() {
    double length = point.toBoundary(TO_BOUNDARY).length();
    double before = point.residual(0);
    for (int halvings = 0; halvings < MOST_HALVINGS; halvings++, length /= 2) {
      if (point.residual(length) <= (1 - SUFFICIENT_DECREASE * length) * before) {
        return new Stride(length, length, TO_BOUNDARY);
      }
    }
    return new Stride(0, 0, TO_BOUNDARY);
  }
}
