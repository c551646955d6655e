package org.fairflow.experiment.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.Map;
import org.fairflow.experiment.Experiment;
import org.fairflow.experiment.Runs;
import org.fairflow.problem.Instances;
import org.fairflow.problem.Problem;
import org.fairflow.solve.Cholesky;
import org.fairflow.solve.Gabp;
import org.fairflow.solve.Solver;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Table;

class PaperTest {
  private final Problem path = Problem.builder().link(1).link(1).flow(0, 1).flow(0).flow(1).build();

  @Test
  void tableOneIsExactOnATreeButOnlyItsMeansAreOnALoop() {
    TableOne tree = new TableOne(path, 1, 2, 3);
    assertThat(tree.sweep(10).intColumn("sweep").max()).isEqualTo(2);
    assertThat(error(tree.beliefs(), "mean")).isLessThan(1e-14);
    assertThat(error(tree.beliefs(), "variance")).isLessThan(1e-14);
    // (I + R Rᵀ) Δλ = R a is [3 1; 1 3] Δλ = (3, 4).
    assertThat(tree.beliefs().doubleColumn("mean").get(3)).isCloseTo(5 / 8.0, within(1e-14));

    TableOne loop = new TableOne(path.toBuilder().flow(0, 1).build(), 1, 2, 3, 4);
    loop.sweep(100);
    assertThat(error(loop.beliefs(), "mean")).isLessThan(1e-12);
    assertThat(error(loop.beliefs(), "variance")).isGreaterThan(0.01);
  }

  @Test
  void aHeldSystemOnATreeIsSolvedInAFewSweeps() {
    LateSystem late = new LateSystem(path);
    assertThat(late.diagnostics().forest()).isTrue();
    assertThat(late.sweeps(Gabp.flooding().maxSweeps(3))).isLessThanOrEqualTo(3);
    assertThat(late.sweeps(Gabp.flooding().maxSweeps(1))).isInfinite();
    assertThat(late.residuals(3, Map.of("f", Gabp.flooding())).doubleColumn("residual").min())
        .isLessThan(1e-9);
  }

  @Test
  void theTunedDualStepBeatsItsNeighbours() {
    Problem problem = Instances.random(60).routeLength(3).build();
    double tuned = DualStep.tuned(problem, 1e-4).solve(problem).passes();
    for (double step : new double[] {0.5, 1, 30}) {
      Solver other = Solver.dual(step).tolerance(1e-4).maxIterations(5_000);
      assertThat(tuned).isLessThanOrEqualTo(other.solve(problem).passes());
    }
  }

  /** An exact solver stands in for GaBP, and is cut short on all long routes and one short seed. */
  @Test
  void verdictsFollowTheRuns() {
    Solver exact = Solver.paper(new Cholesky());
    Runs runs =
        Experiment.on(at -> Instances.random(30).seed(at.seed()).build())
            .vary("route_length", 3, 10)
            .seeds(1, 2)
            .compare(exact, exact.label("pcg"), exact.label("dual"))
            .compare(
                at ->
                    exact
                        .label("gabp")
                        .maxIterations(at.integer("route_length") == 3 && at.seed() == 1 ? 99 : 2))
            .warmUp(Duration.ZERO)
            .run();
    Table claims = Claims.judge(runs, runs, runs);
    assertThat(row(claims, "GaBP tracks"))
        .endsWith("0, 1 unsolved", "1 of 2 seeds", "unsolved", "fails");
    assertThat(row(claims, "Dual is far")).endsWith("1", "fails", "1", "fails");
    assertThat(row(claims, "GaBP has no")).endsWith("0", "holds", "0", "holds");
  }

  private static String[] row(Table claims, String start) {
    Table row = claims.where(claims.stringColumn("claim").startsWith(start));
    return row.columns().stream().map(column -> column.getString(0)).toArray(String[]::new);
  }

  private static double error(Table beliefs, String of) {
    return beliefs.doubleColumn(of).subtract(beliefs.doubleColumn("exact_" + of)).abs().max();
  }
}
