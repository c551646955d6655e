package org.fairflow.solve;

import org.fairflow.internal.ConjugateGradient;
import org.fairflow.internal.ConjugateGradient.Operator;
import org.fairflow.solve.Direction.Outcome;

/** The positive definite system that is left when the flows, or the links, are eliminated. */
abstract class Side {
  final NewtonSystem system;
  final Engine engine;
  final int size;
  private final ConjugateGradient iteration;

  Side(NewtonSystem system, int size) {
    this.system = system;
    this.engine = system.engine;
    this.size = size;
    iteration = new ConjugateGradient(size, engine.team);
  }

  abstract double[] rightHandSide();

  abstract double[] diagonal();

  abstract void multiply(double[] in, double[] out);

  /** A residual's size, on the scale of {@link NewtonSystem#tolerance}. */
  abstract double misfit(double[] residual);

  abstract Direction direction(double[] solution, int iterations, Outcome outcome);

  Operator diagonalPreconditioner() {
    double[] diagonal = diagonal();
    return (in, out) ->
        engine.team.forRange(
            size,
            (from, to) -> {
              for (int i = from; i < to; i++) {
                out[i] = in[i] / diagonal[i];
              }
            });
  }

  /**
   * Improves x by conjugate gradients, to the system's tolerance or, if one is given, to a share of
   * the right-hand side's norm.
   */
  Direction solve(Operator preconditioner, double[] x, int limit, double relativeTolerance) {
    double[] rhs = rightHandSide();
    double enough = relativeTolerance > 0 ? relativeTolerance * norm(rhs) : system.tolerance();
    var outcome =
        iteration.solve(
            this::multiply,
            preconditioner,
            rhs,
            x,
            limit,
            residual -> (relativeTolerance > 0 ? norm(residual) : misfit(residual)) <= enough);
    return direction(
        x,
        outcome.iterations(),
        switch (outcome.stop()) {
          case CONVERGED -> Outcome.CONVERGED;
          case LIMIT -> Outcome.LIMIT;
          case BREAKDOWN -> Outcome.FAILED;
        });
  }

  private static double norm(double[] vector) {
    double squares = 0;
    for (double value : vector) {
      squares += value * value;
    }
    return Math.sqrt(squares);
  }
}
