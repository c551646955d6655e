package org.fairflow.experiment.internal;

import java.util.stream.DoubleStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.ops.DConvertMatrixStruct;
import org.fairflow.display.Rows;
import org.fairflow.problem.Problem;
import org.fairflow.solve.NewtonSystem;
import tech.tablesaw.api.Table;

/**
 * Table I of the paper, word for word and with every message kept, for graphs small enough to read.
 * A sweep lets all flows speak and then all links.
 */
public final class TableOne {
  private final Problem problem;
  private final DMatrixSparseCSC matrix;
  private final double[] side;

  /** Of the message from node i to node j: P_ij, and P_ij μ_ij. */
  private final double[][] precision;

  private final double[][] pull;

  /** Starts with silent edges, on the system with D = I, E = I, b = 0 and this a. */
  public TableOne(Problem problem, double... a) {
    this.problem = problem;
    double[] b = new double[problem.links()];
    matrix = NewtonSystem.of(problem.routes(), ones(a.length), ones(b.length), a, b, 0).matrix();
    side = DoubleStream.concat(DoubleStream.of(a), DoubleStream.of(b)).toArray();
    precision = new double[side.length][side.length];
    pull = new double[side.length][side.length];
  }

  /** Makes more sweeps, and lists the messages that changed. */
  public Table sweep(int sweeps) {
    Rows rows = new Rows("sweep", "from", "to", "precision", "mean");
    for (int sweep = 1; sweep <= sweeps; sweep++) {
      for (int i = 0; i < side.length; i++) {
        for (int j = 0; j < side.length; j++) {
          if (i != j && matrix.get(i, j) != 0 && send(i, j)) {
            rows.add(sweep, name(i), name(j), precision[i][j], pull[i][j] / precision[i][j]);
          }
        }
      }
    }
    return rows.table();
  }

  /**
   * Each node's belief about its unknown, beside the true solution and the true diagonal of A⁻¹.
   */
  public Table beliefs() {
    DMatrixRMaj inverse = DConvertMatrixStruct.convert(matrix, (DMatrixRMaj) null);
    CommonOps_DDRM.invert(inverse);
    DMatrixRMaj solution = CommonOps_DDRM.mult(inverse, new DMatrixRMaj(side), null);
    Rows rows = new Rows("node", "mean", "exact_mean", "variance", "exact_variance");
    for (int i = 0; i < side.length; i++) {
      double total = matrix.get(i, i) + heard(precision, i, i);
      rows.add(
          name(i),
          (side[i] + heard(pull, i, i)) / total,
          solution.get(i),
          1 / total,
          inverse.get(i, i));
    }
    return rows.table();
  }

  /** Returns whether the message changed. */
  private boolean send(int i, int j) {
    double entry = matrix.get(i, j);
    double ownPrecision = matrix.get(i, i) + heard(precision, i, j); // P_i\j
    double ownMean = (side[i] + heard(pull, i, j)) / ownPrecision; // μ_i\j
    boolean changed =
        precision[i][j] != -entry * entry / ownPrecision || pull[i][j] != -entry * ownMean;
    precision[i][j] = -entry * entry / ownPrecision;
    pull[i][j] = -entry * ownMean;
    return changed;
  }

  /** The sum of the messages to a node from all its neighbours but one. */
  private static double heard(double[][] messages, int node, int except) {
    double sum = 0;
    for (int k = 0; k < messages.length; k++) {
      sum += k == except ? 0 : messages[k][node];
    }
    return sum;
  }

  private String name(int node) {
    int link = node - problem.flows();
    return link < 0 ? "flow " + problem.flowName(node) : "link " + problem.linkName(link);
  }

  private static double[] ones(int count) {
    return DoubleStream.generate(() -> 1).limit(count).toArray();
  }
}
