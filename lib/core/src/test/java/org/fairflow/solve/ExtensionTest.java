package org.fairflow.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.fairflow.problem.Instances;
import org.fairflow.problem.Problem;
import org.fairflow.problem.Routes;
import org.junit.jupiter.api.Test;

/** What a user's own method or Newton solver can rely on. */
class ExtensionTest {
  private static final Problem PROBLEM = Instances.random(200).build();

  @Test
  void flowsAndLinksKeepTheirNamesThroughPresolve() {
    Problem problem =
        Problem.builder()
            .link("down", 0)
            .link("up", 1)
            .flow("cut", "down")
            .flow("live", "up")
            .build();
    List<String> seen = new ArrayList<>();
    Method naming =
        run -> seen.addAll(List.of(run.problem().flowName(0), run.problem().linkName(0)));
    Solution solution = Solver.of("naming", naming).solve(problem);
    assertThat(seen).containsExactly("live", "up");
    assertThat(solution.notes().get(0)).contains("took out 1 flows", "1 links");
    assertThat(solution.toString()).contains("1 blocked flow");
  }

  @Test
  void askingForVariancesHasNoEffectOnTheSolve() {
    Gabp gabp = Gabp.serial();
    NewtonSolver curious =
        system -> {
          Direction direction = gabp.solve(system);
          gabp.priceVariances(system);
          return direction;
        };
    Solution plain = Solver.interiorPoint(gabp).solve(PROBLEM);
    Solution asked = Solver.interiorPoint(curious).solve(PROBLEM);
    assertThat(asked.rates()).isEqualTo(plain.rates());
    assertThat(asked.passes()).isEqualTo(plain.passes());
  }

  @Test
  void choleskyFailsOnANumberThatIsNotOne() {
    for (int spoiled = 0; spoiled < 4; spoiled++) {
      double[][] parts = {{1, 2}, {1, 1}, {1, 1}, {1, 1}};
      parts[spoiled][0] = Double.NaN;
      Routes routes = Routes.of(2, new int[] {0}, new int[] {0, 1});
      var system = NewtonSystem.of(routes, parts[0], parts[1], parts[2], parts[3], 1e-9);
      assertThat(new Cholesky().solve(system).outcome()).isEqualTo(Direction.Outcome.FAILED);
    }
  }

  @Test
  void thePapersRecipeSaysThatItIgnoresAWarmStart() {
    Solution first = Solver.paper(new Cholesky()).solve(PROBLEM);
    assertThat(first.resolve(PROBLEM).notes())
        .anyMatch(note -> note.contains("warm start is ignored"));
  }

  @Test
  void aUsersMethodIsChargedAsTheSameMethodBuiltIn() {
    Method dual =
        PriceMethods.following(
            (price, load, capacity) -> Math.max(0, price - 0.1 * (capacity - load)));
    for (int iterations : new int[] {20, 500}) {
      double builtIn = Solver.dual(0.1).maxIterations(iterations).solve(PROBLEM).passes();
      assertThat(Solver.of("mine", dual).maxIterations(iterations).solve(PROBLEM).passes())
          .isCloseTo(builtIn, within(3.0));
    }
  }

  @Test
  void everyMethodRecordsChosenRatesAndPricesAtEachStep() {
    Problem problem = PROBLEM.withLinkDown(PROBLEM.linkName(PROBLEM.routes().link(0)));
    for (String name : Solver.names()) {
      Solution solution =
          Solver.named(name)
              .tolerance(1e-3)
              .recordRates("F0", "F9")
              .recordPrices("L7")
              .solve(problem);
      List<Double> rates = solution.recordedRates().get("F9");
      assertThat(rates).as(name).hasSameSizeAs(solution.history());
      assertThat(rates.get(rates.size() - 1)).isCloseTo(solution.rate("F9"), within(1e-14));
      assertThat(solution.history().get(rates.size() - 1).iteration())
          .isLessThanOrEqualTo(rates.size());
      assertThat(solution.recordedRates().get("F0")).containsOnly(0.0);
      assertThat(solution.recordedPrices().get("L7")).last().isEqualTo(solution.price("L7"));
    }
    assertThatThrownBy(() -> Solver.auto().recordRates("f9").solve(PROBLEM))
        .hasMessageContaining("did you mean 'F9'?");
  }
}
