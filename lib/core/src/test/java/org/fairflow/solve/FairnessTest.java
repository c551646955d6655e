package org.fairflow.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.fairflow.problem.Instances;
import org.fairflow.problem.Problem;
import org.fairflow.problem.Utility;
import org.junit.jupiter.api.Test;

class FairnessTest {
  private static final Problem PARKING_LOT = Instances.parkingLot(4).build();

  @Test
  void largeAlphaApproachesMaxMin() {
    Problem problem = Instances.random(40).routeLength(3).build();
    Solution nearly =
        Solver.auto().flowTolerance(1e-6).solve(problem.withUtility(Utility.alphaFair(64)));
    assertThat(nearly.rates()).containsExactly(Fairness.maxMin(problem), within(0.01));
  }

  @Test
  void measuresMatchTheParkingLot() {
    assertThat(Fairness.maxMin(PARKING_LOT.withWeight("F0", 3)))
        .containsExactly(0.75, 0.25, 0.25, 0.25);
    assertThat(Fairness.maxThroughput(PARKING_LOT)).isCloseTo(3, within(1e-5));
    assertThat(Fairness.throughputLost(Solver.auto().tolerance(1e-10).solve(PARKING_LOT)))
        .isCloseTo(1 - 2.5 / 3, within(1e-4));
    assertThat(Fairness.jainIndex(new double[] {0, 1, 1, 1})).isEqualTo(0.75);
  }
}
