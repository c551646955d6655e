package org.fairflow.solve;

import org.fairflow.solve.Direction.Outcome;
import org.fairflow.solve.Journal.Move;

/**
 * The primal-dual interior-point method, with any {@link NewtonSolver} and on any cluster. Each
 * step lowers the barrier, solves one linear system, and moves as far as the bounds allow.
 */
final class InteriorPoint implements Method {
  private static final int PATIENCE = 40;

  private final NewtonSolver newton;
  private final Recipe recipe;

  InteriorPoint(NewtonSolver newton, Recipe recipe) {
    this.newton = newton;
    this.recipe = recipe;
  }

  @Override
  public void run(Run run) {
    var point = new Iterate(run, recipe);
    var move = Move.ofSweeps(newton.name(), 0, point.surrogateGap());
    double level = point.startLevel();
    double length = 1;
    double mark = Double.POSITIVE_INFINITY;
    int idle = 0;
    while (run.proceed(move, point.certificate())) {
      if (run.shortfall() < 0.9 * mark) {
        mark = run.shortfall();
        idle = 0;
      } else if (++idle > PATIENCE) {
        run.journal.end(Status.STALLED, "no progress in " + PATIENCE + " Newton steps");
        return;
      }
      Barrier barrier;
      double tolerance;
      if (recipe.paper) {
        barrier =
            new Barrier(
                point.certificate().absolute() / (recipe.barrierFactor * run.engine.links), 0);
        tolerance =
            recipe.innerTolerance * Math.min(1, point.certificate().gap()) / recipe.barrierFactor;
      } else {
        double centring =
            Double.isNaN(recipe.barrierFactor)
                ? Math.max(Tune.SIGMA, Math.min(Tune.SIGMAMAX, Math.pow(1 - length, Tune.SIGMAPOW)))
                : 1 / recipe.barrierFactor;
        double aim = Math.max(centring * level, Math.min(level, Tune.DUALERR * point.dualError()));
        barrier = new Barrier(aim, Tune.FLOOR * run.finestTolerance());
        tolerance =
            recipe.innerTolerance
                * Math.max(Math.min(aim, point.certificate().gap()), 0.1 * run.finestTolerance());
      }
      Direction direction = newton.solve(point.linearize(barrier, tolerance));
      Stride stride = point.toBoundary(barrier, direction, recipe.paper ? 0.99 : Tune.SHARE);
      if (direction.outcome() == Outcome.FAILED || !(stride.length() > 0)) {
        run.journal.end(Status.DIVERGED, newton.name() + " diverged");
        return;
      }
      if (Tune.DEBUG)
        System.err.printf(
            "level %.1e aim %.1e gap %.1e sur %.1e dual %.1e p %.3f d %.3f inner %d %s %s%n",
            level,
            barrier.level(),
            point.certificate().gap(),
            point.surrogateGap(),
            point.dualError(),
            stride.primalLength(),
            stride.dualLength(),
            direction.iterations(),
            direction.outcome(),
            direction.note());
      String note = direction.note();
      length = stride.length();
      if (recipe.paper) {
        double before = point.residual(barrier, direction, 0);
        while (length > 1e-10
            && !(point.residual(barrier, direction, length) <= (1 - 0.01 * length) * before)) {
          length /= 2;
        }
        stride = new Stride(length, length, 0.99);
      } else if (Tune.BOLD > 0) {
        stride =
            new Stride(
                Math.min(1, Tune.BOLD * stride.primalLength()),
                Math.min(1, Tune.BOLD * stride.dualLength()),
                Tune.CLIP);
        length = stride.length();
      } else if (Tune.SAME) {
        stride = new Stride(length, length, stride.share());
      }
      point.advance(barrier, direction, stride);
      level += length * (barrier.level() - level);
      move = new Move(newton.name(), 1, direction.iterations(), point.surrogateGap(), length, note);
    }
  }
}
