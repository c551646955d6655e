package org.fairflow.solve;

import java.util.Locale;
import org.fairflow.internal.CholeskyFactor;
import org.fairflow.internal.Heap;
import org.fairflow.internal.Pivots;
import org.fairflow.problem.Routes;
import org.fairflow.solve.Direction.Outcome;

/** A Cholesky factor of one side of a solve's Newton systems, ordered once for all its steps. */
final class Factorization {
  /** The factor is the preconditioner of CG, which makes up for rounding in so many iterations. */
  private static final int REFINEMENTS = 8;

  /** Dense operations that take as long as one visit to an entry of R. */
  static final double FLOPS_A_VISIT = 20;

  private final NewtonSystem system;
  private final boolean onLinks;
  private final double products;

  /** Both are null if the matrix itself is too large. */
  private final NormalMatrix matrix;

  private final CholeskyFactor factor;

  Factorization(NewtonSystem system) {
    this.system = system;
    Routes routes = system.routes();
    double linkProducts = linkProducts(routes);
    double flowProducts = 0;
    for (double crowd : Flows.crowds(system.engine)) {
      flowProducts += crowd * crowd / 2;
    }
    // Fill grows with both the order and the entries, and one dense row ruins a side.
    onLinks = linkProducts * routes.links() <= flowProducts * routes.flows();
    products = onLinks ? linkProducts : flowProducts;
    double maxEntries = heap() / Double.BYTES;
    Routes terms = onLinks ? routes : routes.transpose();
    matrix = NormalMatrix.of(terms, NormalMatrix.mostEntries(), system.engine.team).orElse(null);
    factor =
        matrix == null
            ? null
            : CholeskyFactor.analyse(matrix.upper, maxEntries, system.engine.team);
    system.engine.count(1 + products / Math.max(1, 2.0 * routes.entries()));
  }

  /** The additions that forming the link side's matrix takes. */
  private static double linkProducts(Routes routes) {
    double products = 0;
    for (int j = 0; j < routes.flows(); j++) {
      products += 0.5 * routes.length(j) * routes.length(j);
    }
    return products;
  }

  private static double heap() {
    return (double) Runtime.getRuntime().maxMemory();
  }

  boolean fits() {
    return factor != null && factor.fits();
  }

  /** The time of one step in passes over R. */
  private double passes() {
    return (products + factor.flops() / FLOPS_A_VISIT)
        / Math.max(1, 2.0 * system.routes().entries());
  }

  private String size() {
    return factor != null
        ? factor.size()
        : String.format(
            Locale.ROOT, "more than %,d entries before any fill", NormalMatrix.mostEntries());
  }

  String refusal() {
    return "the Cholesky factor needs "
        + size()
        + ", and the heap holds "
        + Heap.describe(heap())
        + " in all; auto, gabp and pcg need no factor";
  }

  Direction solve() {
    double[] d = system.d();
    matrix.fill(onLinks ? system.e : d, onLinks ? d : system.e);
    system.engine.count(passes());
    Side side = onLinks ? LinkSide.of(system) : FlowSide.of(system);
    double[] x = new double[side.size];
    if (!factor.factor(matrix.upper, Pivots.REPLACE_TINY)) {
      return side.direction(x, 1, Outcome.FAILED);
    }
    x = side.rightHandSide();
    factor.solve(x);
    Direction refined =
        side.solve(
            (in, out) -> {
              system.engine.copy(in, out);
              factor.solve(out);
            },
            x,
            REFINEMENTS,
            0);
    return refined.withOutcome(Outcome.CONVERGED).after(1, "");
  }
}
