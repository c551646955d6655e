package org.fairflow.internal.newton;

import java.util.function.Predicate;
import org.fairflow.internal.krylov.ConjugateGradient;
import org.fairflow.internal.krylov.Outcome;
import org.fairflow.internal.parallel.Engine;

/** The positive definite system that is left when the flows, or the links, are eliminated. */
public abstract class SchurComplement {
  final Equations equations;
  final Engine engine;
  final int size;
  final ConjugateGradient gradients;

  SchurComplement(Equations equations, int size) {
    this.equations = equations;
    this.engine = equations.engine;
    this.size = size;
    gradients = new ConjugateGradient(size, engine.team);
  }

  abstract double[] rightHandSide();

  abstract double[] diagonal();

  abstract void multiply(double[] in, double[] out);

  /** A residual's size, on the scale of {@link Equations#tolerance}. */
  abstract double norm(double[] residual);

  /** The step that goes with a solution of this side. */
  abstract NewtonStep step(double[] solution, int iterations, Outcome outcome);

  final ConjugateGradient.Operator dividingBy(double[] diagonal) {
    return (in, out) ->
        engine.team.forRange(
            size,
            (from, to) -> {
              for (int i = from; i < to; i++) {
                out[i] = in[i] / diagonal[i];
              }
            });
  }

  /** Improves x by conjugate gradients, to the equations' tolerance. */
  public final NewtonStep solve(ConjugateGradient.Operator preconditioner, double[] x, int limit) {
    return solve(preconditioner, rightHandSide(), x, limit, this::isSolved);
  }

  final boolean isSolved(double[] residual) {
    return norm(residual) <= equations.tolerance();
  }

  final NewtonStep solve(
      ConjugateGradient.Operator preconditioner,
      double[] rightHandSide,
      double[] x,
      int limit,
      Predicate<double[]> smallEnough) {
    var result =
        gradients.solve(this::multiply, preconditioner, rightHandSide, x, limit, smallEnough);
    return step(x, result.iterations(), result.outcome());
  }
}
