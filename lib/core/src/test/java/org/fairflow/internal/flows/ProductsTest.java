package org.fairflow.internal.flows;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.ejml.data.DMatrixRMaj;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.fairflow.internal.parallel.Shard;
import org.fairflow.problem.Instances;
import org.fairflow.problem.Problem;
import org.fairflow.problem.ProblemBuilder;
import org.junit.jupiter.api.Test;

class ProductsTest {
  private static final int LINKS = 60;

  @Property(tries = 40, seed = "1")
  void theTreeGivesEjmlsProducts(@ForAll long seed, @ForAll boolean usages) {
    var random = new Random(seed);
    Problem problem = sharingBeginnings(random, usages);
    var shard = new Shard(problem);
    assertThat(Products.areShared(shard)).isTrue();
    var matrix = problem.paths().toMatrix();

    double[] rates = random.doubles(matrix.numCols).toArray();
    double[] loads = new double[LINKS];
    Products.addAlong(shard, rates, loads);
    var expected = CommonOps_DSCC.mult(matrix, new DMatrixRMaj(rates), null);
    assertThat(loads).containsExactly(expected.data, within(1e-9));

    double[] prices = random.doubles(LINKS).toArray();
    double[] pathPrices = new double[matrix.numCols];
    Products.sumOver(shard, prices, pathPrices);
    var transposed = CommonOps_DSCC.transpose(matrix, null, null);
    expected = CommonOps_DSCC.mult(transposed, new DMatrixRMaj(prices), null);
    assertThat(pathPrices).containsExactly(expected.data, within(1e-12));

    double[] dearest = new double[matrix.numCols];
    double[] floored = new double[matrix.numCols];
    Products.maxOver(shard, prices, 0, dearest);
    Products.maxOver(shard, prices, 0.9, floored);
    for (int p = 0; p < dearest.length; p++) {
      double most =
          Arrays.stream(problem.paths().route(p)).mapToDouble(i -> prices[i]).max().orElseThrow();
      assertThat(dearest[p]).isEqualTo(most);
      assertThat(floored[p]).isEqualTo(Math.max(0.9, most));
    }
  }

  @Test
  void randomRoutesGetNoTree() {
    assertThat(Products.areShared(new Shard(Instances.random(5_000).links(200).build()))).isFalse();
  }

  /** Each path is a beginning of one of a few long ones, and then one of the last 50 links. */
  private static Problem sharingBeginnings(Random random, boolean usages) {
    ProblemBuilder builder = Problem.builder();
    IntStream.range(0, LINKS).forEach(i -> builder.link(1));
    int[][] trunks = new int[3][];
    Arrays.setAll(trunks, t -> random.ints(0, 10).distinct().limit(10).toArray());
    for (int p = 0; p < 3_000; p++) {
      int[] route = Arrays.copyOf(trunks[random.nextInt(3)], 2 + random.nextInt(10));
      route[route.length - 1] = 10 + random.nextInt(LINKS - 10);
      if (p % 2 == 0) {
        builder.flow(route);
      } else {
        builder.path(route);
      }
      if (usages) {
        double factor = 1 + p % 2;
        builder.usage(Arrays.stream(route).mapToDouble(i -> factor * (1 + i % 3)).toArray());
      }
    }
    return builder.build();
  }
}
