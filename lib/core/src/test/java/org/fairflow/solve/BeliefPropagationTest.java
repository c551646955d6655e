package org.fairflow.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fairflow.solve.Proof.assertOptimal;

import java.util.List;
import org.fairflow.problem.Instances;
import org.fairflow.problem.Problem;
import org.junit.jupiter.api.Test;

/** Judged by sweeps, and never by time. */
class BeliefPropagationTest {
  private static final Problem PAPERS = Instances.random(10_000).build();
  private static final Problem SOME_LINEAR = Instances.random(10_000).linearShare(0.4).build();

  @Test
  void needsFewSweepsOnAnyNumberOfThreads() {
    for (int threads : new int[] {1, 3}) {
      Solver solver = Solver.bp().threads(threads);
      assertThat(assertOptimal(solver.solve(PAPERS), 1e-6).innerIterations())
          .isLessThanOrEqualTo(20);
      assertThat(assertOptimal(solver.solve(SOME_LINEAR), 1e-6).innerIterations())
          .isLessThanOrEqualTo(45);
    }
  }

  @Test
  void sweepsOnlyTheLinksThatMayBind() {
    Solution solution =
        Solver.bp().maxIterations(50).solve(Instances.random(3_000).linearShare(1).build());
    assertThat(solution.innerIterations()).isEqualTo(50);
    assertThat(solution.passes()).isLessThan(35);
  }

  @Test
  void findsTheDampingThatAFixedSettingLacks() {
    Problem linear = Instances.random(3_000).linearShare(1).build();
    Solution undamped = Solver.bp(1, 1e-4).tolerance(1e-3).maxIterations(200).solve(linear);
    assertThat(undamped.status()).isEqualTo(Status.ITERATION_LIMIT);
    assertOptimal(Solver.bp().tolerance(1e-3).maxIterations(200).solve(linear), 1e-3);
  }

  @Test
  void theRunningMeanShortensTheTailOfALinearProgram() {
    for (int seed = 1; seed <= 3; seed++) {
      Problem linear = Instances.random(3_000).linearShare(1).seed(seed).build();
      assertOptimal(Solver.bp().tolerance(1e-4).maxIterations(240).solve(linear), 1e-4);
    }
  }

  @Test
  void noticesAFewFlowsThatCircleEveryFourSweeps() {
    Problem problem = Instances.random(100_000).linearShare(0.4).build();
    assertOptimal(Solver.bp().threads(2).maxIterations(45).solve(problem), 1e-6);
  }

  @Test
  void aWarmStartKeepsTheMessagesAndLeavesTheEarlierOnesAlone() {
    Problem changed =
        SOME_LINEAR.withCapacities(i -> SOME_LINEAR.capacity(i) * (i % 500 == 0 ? 0.95 : 1));
    Solution first = Solver.bp().solve(SOME_LINEAR);
    Solution warm = assertOptimal(first.resolve(changed), 1e-6);
    assertThat(warm.notes()).anyMatch(note -> note.contains("earlier messages"));
    assertThat(warm.innerIterations()).isLessThan(Solver.bp().solve(changed).innerIterations());
    assertThat(first.resolve(changed).rates()).isEqualTo(warm.rates());
    assertThat(first.resolve(SOME_LINEAR).innerIterations()).isLessThanOrEqualTo(2);
  }

  @Test
  void autoHandsASlowTailToNewton() {
    Solution quick = assertOptimal(Solver.auto().solve(SOME_LINEAR), 1e-6);
    assertThat(quick.history()).allMatch(step -> step.method().equals("bp"));
    Solution slow =
        assertOptimal(Solver.auto().solve(Instances.grid(1_000).linearShare(1).build()), 1e-6);
    List<Step> history = slow.history();
    int handOver = (int) history.stream().filter(step -> step.method().equals("bp")).count();
    assertThat(handOver).isBetween(1, history.size() - 2);
    assertThat(history.get(handOver).gap()).isLessThan(10 * history.get(handOver - 1).gap());
  }

  @Test
  void takesEveryUtilityAndBoundAndIsHonestWhereItIsSlow() {
    int solved = 0;
    for (int seed = 0; seed < 200; seed++) {
      Problem problem = seed % 2 == 0 ? Hostile.problem(seed, 60) : Hostile.withPaths(seed, 60);
      Solution solution = Solver.bp().tolerance(1e-4).maxIterations(500).solve(problem);
      assertThat(Proof.gapOf(solution))
          .as("seed %d", seed)
          .isLessThanOrEqualTo(1.01 * solution.gap() + 1e-12);
      solved += solution.status() == Status.OPTIMAL ? 1 : 0;
    }
    assertThat(solved).isGreaterThan(170); // it stalls where alphas far apart share links
  }
}
