package org.fairflow.experiment.internal;

import java.util.List;
import org.fairflow.problem.Problem;
import org.fairflow.solve.Solution;
import org.fairflow.solve.Solver;
import org.fairflow.solve.Status;
import org.fairflow.solve.Step;

/** Gives dual decomposition its best chance: a constant step chosen with hindsight. */
public final class DualStep {
  private static final double FIRST = 0.5;
  private static final double RATIO = Math.sqrt(2);
  private static final int TRIES = 12;
  private static final int MOST_ITERATIONS = 20_000;

  private DualStep() {}

  /** Raises the step by factors of √2 for as long as that reaches the tolerance sooner. */
  public static Solver tuned(Problem problem, double tolerance) {
    double best = FIRST;
    int fewest = MOST_ITERATIONS;
    for (int k = 0; k < TRIES; k++) {
      double step = FIRST * Math.pow(RATIO, k);
      Solution trial =
          Solver.dual(step)
              .tolerance(tolerance)
              .maxIterations(fewest)
              .listener(s -> {})
              .solve(problem);
      if (trial.status() == Status.OPTIMAL) {
        List<Step> history = trial.history();
        fewest = history.get(history.size() - 1).iteration();
        best = step;
      } else if (fewest < MOST_ITERATIONS) {
        break;
      }
    }
    return Solver.dual(best).tolerance(tolerance).maxIterations(MOST_ITERATIONS);
  }
}
