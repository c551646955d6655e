package org.fairflow.experiment.internal;

import java.util.Map;
import org.fairflow.display.Rows;
import org.fairflow.linear.Diagnostics;
import org.fairflow.problem.Problem;
import org.fairflow.solve.Direction;
import org.fairflow.solve.Gabp;
import org.fairflow.solve.NewtonSolver;
import org.fairflow.solve.NewtonSystem;
import org.fairflow.solve.Pcg;
import org.fairflow.solve.Solver;
import tech.tablesaw.api.Table;

/**
 * The last Newton system on the way to a gap of 1e-4, held still so that GaBP can be tried on it.
 */
public final class LateSystem {
  /** A system counts as solved when this share of its first residual is left. */
  private static final double REDUCTION = 1e-6;

  private final NewtonSystem system;
  private final double firstResidual;

  /** PCG leads the way there, so the system owes nothing to any schedule of GaBP. */
  public LateSystem(Problem problem) {
    NewtonSystem[] last = new NewtonSystem[1];
    NewtonSolver watcher =
        current -> {
          last[0] = current.copy();
          return Pcg.linkSide().solve(current);
        };
    Solver.interiorPoint(watcher).presolve(false).tolerance(1e-4).listener(s -> {}).solve(problem);
    system = last[0];
    firstResidual = fresh(0).residual(new double[system.e().length]);
  }

  /** The residual, as a share of the first, after each sweep of each schedule until it ends. */
  public Table residuals(int sweeps, Map<String, Gabp> schedules) {
    Rows rows = new Rows("schedule", "sweep", "residual");
    NewtonSystem exacting = fresh(0);
    for (String name : schedules.keySet().stream().sorted().toList()) {
      for (int sweep = 1; sweep <= sweeps; sweep++) {
        Direction found = schedules.get(name).warmStart(false).maxSweeps(sweep).solve(exacting);
        if (found.iterations() < sweep) {
          break;
        }
        rows.add(name, sweep, exacting.residual(found.priceStep()) / firstResidual);
      }
    }
    return rows.table();
  }

  /** The iterations that cut the residual a millionfold; infinite if the solver fails to. */
  public double sweeps(NewtonSolver solver) {
    Direction found = solver.solve(fresh(REDUCTION * firstResidual));
    return found.outcome() == Direction.Outcome.CONVERGED
        ? found.iterations()
        : Double.POSITIVE_INFINITY;
  }

  /** The two sufficient conditions for GaBP to converge. */
  public Diagnostics diagnostics() {
    return Diagnostics.of(system.matrix());
  }

  private NewtonSystem fresh(double tolerance) {
    return NewtonSystem.of(
        system.routes(), system.d(), system.e(), system.a(), system.b(), tolerance);
  }
}
