package org.fairflow.solve;

import org.fairflow.solve.Direction.Outcome;
import org.fairflow.solve.Journal.Move;

/**
 * The primal-dual interior-point method, with any {@link NewtonSolver} and on any cluster. Each
 * step lowers the barrier, solves one linear system and moves; a {@link Policy} says how far.
 */
final class InteriorPoint implements Method {
  /** Steps without progress after which full steps, and then damped ones, are given up. */
  private static final int FULL_PATIENCE = 8;

  private static final int DAMPED_PATIENCE = 40;
  private static final double SHORTEST_STEP = 1e-10;

  /** A warm-started solver goes on refining its direction, and may recover from a few. */
  private static final int MOST_FAILED_SEARCHES = 10;

  private final NewtonSolver newton;
  private final Recipe recipe;

  InteriorPoint(NewtonSolver newton, Recipe recipe) {
    this.newton = newton;
    this.recipe = recipe;
  }

  @Override
  public void run(Run run) {
    if (!iterate(run, recipe) && !recipe.damped) {
      run.note("starting afresh with damped steps and tighter linear solves");
      run.start = null;
      iterate(run, Recipe.careful());
    }
  }

  /** Takes Newton steps; false if they stall. */
  private boolean iterate(Run run, Recipe rules) {
    run.engine.team.checkpoint();
    var point = new Iterate(run, rules);
    Policy policy =
        rules.paper ? new PaperPolicy(run, rules, point) : new StandardPolicy(run, rules, point);
    var move = Move.ofSweeps(newton.name(), 0, point.surrogateGap());
    int failedSearches = 0;
    while (run.proceed(move, point.certificate())) {
      failedSearches = move.length() < SHORTEST_STEP ? failedSearches + 1 : 0;
      if (failedSearches == MOST_FAILED_SEARCHES) {
        run.giveUp(Status.STALLED, "the line search failed: no step lowers the residual");
        return false;
      }
      if (policy.idleSteps() >= (rules.damped ? DAMPED_PATIENCE : FULL_PATIENCE)) {
        run.giveUp(Status.STALLED, "no progress in " + policy.idleSteps() + " Newton steps");
        return false;
      }
      Barrier barrier = policy.lowerBarrier();
      Direction direction = newton.solve(point.linearize(barrier, policy.innerTolerance()));
      if (direction.outcome() == Outcome.FAILED || !point.aim(barrier, direction)) {
        run.giveUp(
            Status.DIVERGED, newton.name() + " diverged in Newton step " + (policy.steps() + 1));
        break;
      }
      run.engine.team.checkpoint();
      Stride stride = policy.stride();
      point.advance(stride);
      policy.review(stride);
      move = describe(direction, stride, point);
    }
    return true;
  }

  private Move describe(Direction direction, Stride stride, Iterate point) {
    String limit = direction.outcome() == Outcome.LIMIT ? "inner limit reached" : "";
    String note = direction.after(0, limit).note();
    return new Move(
        newton.name(), 1, direction.iterations(), point.surrogateGap(), stride.length(), note);
  }
}
