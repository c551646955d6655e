package org.fairflow.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fairflow.solve.Proof.assertOptimal;

import java.util.List;
import org.fairflow.problem.Instances;
import org.fairflow.problem.Problem;
import org.fairflow.problem.Utility;
import org.junit.jupiter.api.Test;

/** Problems large enough for several threads, judged by counts and never by time. */
class AtScaleTest {
  private static final Problem LARGE = Instances.random(100_000).build();

  @Test
  void gabpNeedsFewStepsOfFewSweeps() {
    Solution solution = assertOptimal(Solver.gabp().threads(2).tolerance(1e-4).solve(LARGE), 1e-4);
    assertThat(solution.newtonSteps()).isLessThanOrEqualTo(20);
    assertThat(solution.history()).allMatch(step -> step.innerIterations() <= 10);
  }

  @Test
  void theSameSettingsGiveTheSameBits() {
    Problem problem = Instances.random(50_000).build();
    for (Solver solver :
        List.of(Solver.auto(), Solver.gabp(), Solver.pcg(), Solver.admm(), Solver.dual())) {
      Solver settled = solver.threads(3).maxIterations(5);
      Solution first = settled.solve(problem);
      Solution second = settled.solve(problem);
      assertThat(second.rates()).isEqualTo(first.rates());
      assertThat(second.prices()).isEqualTo(first.prices());
    }
  }

  @Test
  void aWarmStartSavesWork() {
    Problem changed = LARGE.withCapacities(i -> LARGE.capacity(i) * (i % 100 == 0 ? 0.9 : 1));
    Solution warm = assertOptimal(Solver.auto().solve(LARGE).resolve(changed), 1e-6);
    assertThat(warm.passes()).isLessThan(0.7 * Solver.auto().solve(changed).passes());
  }

  @Test
  void autoSaysWhatItChoseAndWhenItChanged() {
    Problem nearlyLinear =
        Instances.random(500).linearShare(1).build().withUtility(Utility.alphaFair(0.01));
    Solution solution = assertOptimal(Solver.auto().solve(nearlyLinear), 1e-6);
    assertThat(solution.notes().get(0)).contains("coordinate descent", "strictly concave");
    assertThat(solution.notes()).anyMatch(note -> note.contains("crawl"));
    assertThat(solution.newtonSteps()).isPositive();
  }

  @Test
  void presolveDropsIdleLinksAndPricesThemAtZero() {
    Problem problem =
        Problem.builder()
            .link("tight", 4)
            .link("twin", 4)
            .link("nested", 5)
            .link("roomy", 99)
            .link("unused", 1)
            .link("side", 1)
            .flow("a", "tight", "twin", "nested", "roomy")
            .flow("b", "tight", "twin")
            .flow("c", "roomy", "side")
            .build();
    Solution solution = assertOptimal(Solver.cholesky().solve(problem), 1e-6);
    assertThat(solution.notes()).contains("presolve: dropped 4 of 6 links");
    assertThat(solution.price("nested") + solution.price("roomy") + solution.price("unused"))
        .isZero();
  }
}
