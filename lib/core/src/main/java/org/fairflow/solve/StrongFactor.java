package org.fairflow.solve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fairflow.internal.CholeskyFactor;
import org.fairflow.internal.Pivots;
import org.fairflow.problem.Routes;

/**
 * A preconditioner for the link side: the Cholesky factor of its strong couplings, with the weak
 * ones lumped on the diagonal. Entry (i, j) of R is strong if 1 / D exceeds a threshold times link
 * i's E per flow. Near the optimum that leaves the tight links and the flows free to move, which is
 * where all the ill-conditioning lies, and a factor far smaller than the whole one.
 */
final class StrongFactor {
  /** Ordering an entry of the matrix takes as long as so many visits to entries of R. */
  private static final double ORDERING = 15;

  private final Engine engine;
  private final double visitsAPass;
  private final double[] lumped;

  /** The strong links of each flow that has two or more, and those flows' D. */
  private final List<int[]> terms = new ArrayList<>();

  private final double[] curvatures;

  /** Both stay null if the factor is given up. */
  private NormalMatrix matrix;

  private CholeskyFactor factor;
  private double planning = 1;

  /** Selects and orders the strong couplings, unless that is seen to cost over so many passes. */
  StrongFactor(NewtonSystem system, double threshold, double budget) {
    engine = system.engine;
    visitsAPass = 2.0 * system.routes().entries() + 1;
    lumped = system.e();
    curvatures = system.d();
    double[] crowds = system.memory(StrongFactor.class, () -> Flows.crowds(system.engine).clone());
    double products =
        select(system.routes(), engine.perLink(i -> threshold * system.e[i] / crowds[i]));
    if (products <= budget * visitsAPass) {
      plan(products, budget * visitsAPass);
    }
    engine.count(planning);
  }

  /** The time to make the factor, in passes over R; infinite if it was given up. */
  double passes() {
    return factor == null || !factor.fits() ? Double.POSITIVE_INFINITY : planning + factoring();
  }

  /** The time of one iteration that it preconditions, in passes over R. */
  double passesAnIteration() {
    return 1 + (double) factor.entries() / visitsAPass;
  }

  /** Computes the factor; false if it was given up or the numbers are not finite. */
  boolean factor() {
    if (Double.isInfinite(passes())) {
      return false;
    }
    matrix.fill(lumped, curvatures);
    engine.count(factoring());
    return factor.factor(matrix.upper, Pivots.REPLACE_TINY);
  }

  void precondition(double[] in, double[] out) {
    engine.copy(in, out);
    factor.solve(out);
    engine.count(passesAnIteration() - 1);
  }

  /** Splits the entries at each link's bar, and returns the products that the strong ones make. */
  private double select(Routes routes, double[] bar) {
    int[] strong = new int[routes.links()];
    double products = 0;
    for (int j = 0; j < curvatures.length; j++) {
      double give = 1 / curvatures[j];
      int size = 0;
      for (int k = routes.start(j), end = routes.end(j); k < end; k++) {
        int i = routes.link(k);
        if (give > bar[i]) {
          strong[size++] = i;
        } else {
          lumped[i] += give;
        }
      }
      if (size == 1) {
        lumped[strong[0]] += give;
      } else if (size > 1) {
        curvatures[terms.size()] = curvatures[j];
        terms.add(Arrays.copyOf(strong, size));
        products += 0.5 * size * size;
      }
    }
    return products;
  }

  private void plan(double products, double visits) {
    int most = (int) Math.min(visits / ORDERING, NormalMatrix.mostEntries());
    Routes couplings = Routes.of(lumped.length, terms.toArray(int[][]::new));
    matrix = NormalMatrix.of(couplings, most, engine.team).orElse(null);
    if (matrix != null) {
      // A dense factor of N entries takes about N^1.5 operations.
      double dense = StrictMath.pow(visits * Factorization.FLOPS_A_VISIT, 2.0 / 3);
      factor =
          CholeskyFactor.analyse(matrix.upper, lumped.length + Math.max(most, dense), engine.team);
      planning = 2 + (2 * products + ORDERING * matrix.upper.nz_length) / visitsAPass;
    }
  }

  private double factoring() {
    return factor.flops() / Factorization.FLOPS_A_VISIT / visitsAPass;
  }
}
