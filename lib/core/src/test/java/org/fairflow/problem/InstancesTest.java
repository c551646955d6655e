package org.fairflow.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class InstancesTest {
  static List<String> families() {
    return Instances.families();
  }

  @Test
  void thePapersFamilyHasItsStatedShape() {
    Problem problem = Instances.random(20_000).build();
    var capacities =
        IntStream.range(0, problem.links()).mapToDouble(problem::capacity).summaryStatistics();

    assertThat(problem.links()).isEqualTo(40_000);
    assertThat(problem.routes().entries() / 20_000.0).isCloseTo(10, within(0.1));
    assertThat(capacities.getMin()).isBetween(0.1, 0.101);
    assertThat(capacities.getMax()).isBetween(0.999, 1.0);
    assertThat(capacities.getAverage()).isCloseTo(0.55, within(0.01));
  }

  @Test
  void emptyRoutesAreDrawnAgain() {
    Routes routes = Instances.random(20_000).routeLength(1.5).build().routes();
    assertThat(routes.entries() / 20_000.0).isCloseTo(1.5 / -Math.expm1(-1.5), within(0.03));
  }

  @Test
  void theSeedDecidesTheProblem() {
    Generator generator = Instances.random(100).seed(5);
    assertThat(generator.build().fingerprint())
        .isEqualTo(Instances.random(100).seed(5).build().fingerprint())
        .isNotEqualTo(generator.seed(6).build().fingerprint());
  }

  @ParameterizedTest
  @MethodSource("families")
  void slicesAreValidPartsOfTheWhole(String family) {
    Generator generator = Instances.family(family, 700).mixedUtilities();
    Problem whole = generator.build().toBuilder().build(); // the builder checks every route
    Problem slice = generator.slice(300, 700);
    for (int j = 0; j < 400; j++) {
      assertThat(slice.routes().route(j)).isEqualTo(whole.routes().route(300 + j));
      assertThat(slice.utility(j)).isEqualTo(whole.utility(300 + j));
      assertThat(slice.weight(j)).isEqualTo(whole.weight(300 + j));
    }
  }

  @Test
  void meshesAndTreesUseAllTheirLinks() {
    for (Generator generator : List.of(Instances.grid(3000), Instances.fatTree(3000))) {
      double[] ones = new double[3000];
      Arrays.fill(ones, 1);
      double[] crowds = generator.build().routes().loads(ones);
      assertThat(Arrays.stream(crowds).filter(crowd -> crowd == 0).count())
          .isLessThan(crowds.length / 50);
    }
  }
}
