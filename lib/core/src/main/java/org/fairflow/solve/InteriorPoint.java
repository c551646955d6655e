package org.fairflow.solve;

import org.fairflow.solve.Direction.Outcome;
import org.fairflow.solve.Journal.Move;

/**
 * The primal-dual interior-point method, with any {@link NewtonSolver} and on any cluster. Each
 * step lowers the barrier, solves one linear system and moves; a {@link Policy} says how far.
 */
final class InteriorPoint implements Method {
  private static final int PATIENCE = 40;
  private static final double SHORTEST_STEP = 1e-10;

  private final NewtonSolver newton;
  private final Recipe recipe;

  InteriorPoint(NewtonSolver newton, Recipe recipe) {
    this.newton = newton;
    this.recipe = recipe;
  }

  @Override
  public void run(Run run) {
    var point = new Iterate(run, recipe);
    Policy policy =
        recipe.paper ? new PaperPolicy(run, recipe, point) : new StandardPolicy(run, recipe, point);
    var move = Move.ofSweeps(newton.name(), 0, point.surrogateGap());
    while (run.proceed(move, point.certificate())) {
      if (move.length() < SHORTEST_STEP) {
        run.giveUp(Status.STALLED, "the line search failed: no step lowers the residual");
        return;
      }
      if (policy.idleSteps() > PATIENCE) {
        run.giveUp(Status.STALLED, "no progress in " + PATIENCE + " Newton steps");
        return;
      }
      Barrier barrier = policy.lowerBarrier();
      Direction direction = newton.solve(point.linearize(barrier, policy.innerTolerance()));
      if (direction.outcome() == Outcome.FAILED || !point.aim(barrier, direction)) {
        run.giveUp(
            Status.DIVERGED, newton.name() + " diverged in Newton step " + (policy.steps() + 1));
        return;
      }
      Stride stride = policy.stride();
      point.advance(stride);
      policy.review(stride);
      move = describe(direction, stride, point);
      if (Tune.DEBUG)
        System.err.printf(
            "short " + run.shortfall() + " aim %.1e gap %.1e sur %.1e len %.3f inner %d %s%n",
            barrier.level(),
            point.certificate().gap(),
            point.surrogateGap(),
            stride.length(),
            direction.iterations(),
            move.note());
    }
  }

  private Move describe(Direction direction, Stride stride, Iterate point) {
    String limit = direction.outcome() == Outcome.LIMIT ? "inner limit reached" : "";
    String note = direction.after(0, limit).note();
    return new Move(
        newton.name(), 1, direction.iterations(), point.surrogateGap(), stride.length(), note);
  }
}
