package org.fairflow.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;

class ProblemTest {
  private static ProblemBuilder twoLinks() {
    return Problem.builder().link("A", 10).link("B", 5);
  }

  private static void refuses(ThrowingCallable call, String... words) {
    assertThatThrownBy(call)
        .isInstanceOf(InvalidProblemException.class)
        .hasMessageContainingAll(words);
  }

  @Test
  void faultsNameTheFlowOrLink() {
    refuses(() -> twoLinks().link("A", 1), "link 'A'", "duplicate");
    refuses(() -> twoLinks().link("C", -1), "link 'C'", "-1");
    refuses(() -> twoLinks().link("C", Double.NaN), "link 'C'", "NaN");
    refuses(() -> twoLinks().flow("x", "C"), "flow 'x'", "unknown link 'C'");
    refuses(() -> twoLinks().flow("x", "B", "A", "B"), "flow 'x'", "'B' twice");
    refuses(() -> twoLinks().flow(7), "flow 'F0'", "7");
    refuses(() -> twoLinks().flow(0).flow("F0", "A"), "flow 'F0'", "duplicate");
    refuses(() -> twoLinks().flow("x", "A").weight(0), "flow 'x'", "weight");
    refuses(() -> twoLinks().flow("x", "A").maxRate(1).minRate(2), "flow 'x'", "max_rate");
    refuses(() -> twoLinks().flow("x").build(), "flow 'x'", "unbounded");
  }

  @Test
  void infeasibleMinimumRatesNameTheLink() {
    refuses(() -> twoLinks().flow("x", "A", "B").minRate(6).build(), "link 'B'", "6.0");
    refuses(() -> twoLinks().flow("x", "B").minRate(5).flow("y", "B").build(), "link 'B'", "'y'");
    refuses(() -> twoLinks().flow("x", "B").minRate(1).build().withLinkDown("B"), "link 'B'");
  }

  @Test
  void refusesAUtilityThatIsNotConcave() {
    Utility square = Utility.of(f -> f * f, f -> 2 * f, f -> 2);
    refuses(() -> twoLinks().flow("x", "A").utility(square).build(), "flow 'x'", "not concave");
  }

  @Test
  void changesLeaveTheOriginalAlone() {
    ProblemBuilder builder = twoLinks().flow("x", "A").weight(3).flow("y", "A", "B");
    Problem problem = builder.build();
    builder.weight(7).link("C", 1);
    Problem changed = problem.withLinkDown("B").withWeight("x", 4).withUtility(Utility.linear());

    assertThat(problem.links()).isEqualTo(2);
    assertThat(new double[] {problem.weight(0), problem.weight(1), problem.capacity(1)})
        .containsExactly(3, 1, 5);
    assertThat(problem.utility(0)).isEqualTo(Utility.log());
    assertThat(changed.weight(0)).isEqualTo(4);
    assertThat(changed.isBlocked(1)).isTrue();
    assertThat(changed.isBlocked(0)).isFalse();
    assertThat(changed.fingerprint()).isNotEqualTo(problem.fingerprint());
    assertThat(problem.toBuilder().build().fingerprint()).isEqualTo(problem.fingerprint());
  }

  @Test
  void namesSurviveRemovalAndStayUnique() {
    Problem fewer = Instances.random(500).build().withoutFlows("F0", "F7");
    Problem more = fewer.toBuilder().flow(3).build();

    assertThat(fewer.hasFlow("F7")).isFalse();
    assertThat(fewer.flowIndex("F8")).isEqualTo(6);
    assertThat(more.flowName(498)).isEqualTo("F500");
    for (int j = 0; j < more.flows(); j++) {
      assertThat(more.flowIndex(more.flowName(j))).isEqualTo(j);
    }
    assertThat(Instances.random(20).build().hasFlow("F07")).isFalse();
  }

  @Test
  void routesAreTheMatrixTheyCameFrom() {
    Routes routes = Routes.of(new DMatrixRMaj(new double[][] {{1, 1, 0}, {1, 0, 1}}));

    assertThat(routes.loads(new double[] {1, 2, 4})).containsExactly(3, 5);
    assertThat(routes.routePrices(new double[] {1, 2})).containsExactly(3, 1, 2);
    assertThat(routes.transpose().route(1)).containsExactly(0, 2);
    assertThat(Routes.of(routes.toMatrix()).route(0)).containsExactly(0, 1);
    refuses(() -> Routes.of(new DMatrixRMaj(new double[][] {{0.5}})), "0.5");
  }

  @Test
  void generalDemandMatchesTheClosedForms() {
    for (Utility known :
        new Utility[] {
          Utility.log(),
          Utility.alphaFair(0.3),
          Utility.alphaFair(2),
          Utility.alphaFair(9),
          Utility.logOnePlus(2)
        }) {
      Utility given = Utility.of(known::value, known::slope, known::curvature);
      for (double price : new double[] {0, 1e-9, 0.1, 0.4, 30, 1e12}) {
        double expected = known.demand(price, 0, 50);
        assertThat(given.demand(price, 0, 50)).isCloseTo(expected, within(1e-12 * expected));
      }
    }
  }
}
