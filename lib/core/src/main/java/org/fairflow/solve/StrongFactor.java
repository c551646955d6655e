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
  /** The time of a pass over R that ordering one entry of the matrix takes, per entry of R. */
  private static final double ORDERING = 15;

  private final NewtonSystem system;
  private final double[] lumped;
  private final double[] curvatures;
  private final NormalMatrix matrix;
  private final CholeskyFactor factor;
  private final double passes;

  /** Selects and orders the strong couplings, unless that is seen to cost over so many passes. */
  StrongFactor(NewtonSystem system, double[] crowds, double threshold, double budget) {
    this.system = system;
    Routes routes = system.routes();
    double[] d = system.d();
    double[] bar = system.engine.perLink(i -> threshold * system.e[i] / crowds[i]);
    lumped = system.e();
    List<int[]> terms = new ArrayList<>();
    double[] kept = new double[d.length];
    int[] strong = new int[routes.links()];
    double products = 0;
    for (int j = 0; j < d.length; j++) {
      double give = 1 / d[j];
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
        kept[terms.size()] = d[j];
        terms.add(Arrays.copyOf(strong, size));
        products += 0.5 * size * size;
      }
    }
    curvatures = kept;
    double visits = 2.0 * routes.entries() + 1;
    long most =
        (long) Math.min(budget * visits / ORDERING, Runtime.getRuntime().maxMemory() / 64.0);
    matrix =
        products > budget * visits
            ? null
            : NormalMatrix.of(
                    Routes.of(routes.links(), terms.toArray(int[][]::new)),
                    most,
                    system.engine.team)
                .orElse(null);
    // A dense factor of N entries takes about N^1.5 operations.
    long entries =
        routes.links()
            + (long)
                Math.max(most, Math.pow(budget * visits * Factorization.FLOPS_A_VISIT, 2.0 / 3));
    factor =
        matrix == null ? null : CholeskyFactor.analyse(matrix.upper, entries, system.engine.team);
    double setUp = matrix == null ? 1 : 2 + (products + ORDERING * matrix.upper.nz_length) / visits;
    system.engine.count(setUp);
    passes =
        factor == null || !factor.fits()
            ? Double.POSITIVE_INFINITY
            : setUp + (products + factor.flops() / Factorization.FLOPS_A_VISIT) / visits;
  }

  /** The time to make the factor, in passes over R; infinite if it was given up. */
  double passes() {
    return passes;
  }

  /** The time of one iteration that it preconditions, in passes over R. */
  double passesAnIteration() {
    return 1 + factor.entries() / (2.0 * system.routes().entries() + 1);
  }

  String size() {
    return factor.size();
  }

  /** Computes the factor; false if the numbers are not finite. */
  boolean factor() {
    matrix.fill(lumped, curvatures);
    system.engine.count(
        factor.flops() / Factorization.FLOPS_A_VISIT / (2.0 * system.routes().entries() + 1));
    return factor.factor(matrix.upper, Pivots.REPLACE_TINY);
  }

  void precondition(double[] in, double[] out) {
    system.engine.copy(in, out);
    factor.solve(out);
    system.engine.count(passesAnIteration() - 1);
  }
}
