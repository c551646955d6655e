package org.fairflow.solve;

import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrixSparseCSC;
import org.fairflow.internal.Team;
import org.fairflow.problem.Routes;

/** The upper triangle of diag(g) + Σ bₜ bₜᵀ / hₜ, where each term bₜ is a set of indices. */
final class NormalMatrix {
  private static final int PIECES = 32;

  final DMatrixSparseCSC upper;
  private final Team team;

  /** Each term's indices in increasing order, and the terms that touch each index. */
  private final Routes terms;

  private final Routes touching;

  private NormalMatrix(Routes terms, Routes touching, DMatrixSparseCSC upper, Team team) {
    this.terms = terms;
    this.touching = touching;
    this.upper = upper;
    this.team = team;
  }

  /** The entries that leave the heap room to order and factor them. */
  static int mostEntries() {
    return (int) Math.min(1 << 29, Runtime.getRuntime().maxMemory() / 64);
  }

  /** The pattern for these terms, unless it has more than so many entries. */
  static Optional<NormalMatrix> of(Routes unsorted, long maxEntries, Team team) {
    Routes touching = unsorted.transpose();
    Routes terms = touching.transpose();
    int order = touching.flows();
    var upper = new DMatrixSparseCSC(order, order, 0);
    int[] rows = new int[order + 16];
    int[] seenIn = new int[order];
    Arrays.fill(seenIn, -1);
    int size = 0;
    for (int column = 0; column < order; column++) {
      if (column % 64 == 0) {
        team.checkpoint();
      }
      if (size > maxEntries || (long) size + order >= 1 << 30) {
        return Optional.empty();
      }
      if (size + column + 1 > rows.length) {
        rows = Arrays.copyOf(rows, 2 * (size + column + 1));
      }
      for (int entry = touching.start(column); entry < touching.end(column); entry++) {
        for (int k = terms.start(touching.link(entry)); terms.link(k) < column; k++) {
          if (seenIn[terms.link(k)] != column) {
            seenIn[terms.link(k)] = column;
            rows[size++] = terms.link(k);
          }
        }
      }
      rows[size++] = column;
      upper.col_idx[column + 1] = size;
    }
    upper.nz_rows = Arrays.copyOf(rows, size);
    upper.nz_values = new double[size];
    upper.nz_length = size;
    return Optional.of(new NormalMatrix(terms, touching, upper, team));
  }

  /** Sets the values. */
  void fill(double[] g, double[] h) {
    int order = g.length;
    int pieces = terms.entries() < 20_000 ? 1 : PIECES;
    team.run(
        pieces,
        piece -> {
          double[] sums = new double[order];
          team.checkpoint();
          for (int column = piece; column < order; column += pieces) {
            fillColumn(column, g[column], h, sums);
          }
        });
  }

  private void fillColumn(int column, double own, double[] h, double[] sums) {
    double diagonal = own;
    for (int entry = touching.start(column); entry < touching.end(column); entry++) {
      int term = touching.link(entry);
      double value = 1 / h[term];
      diagonal += value;
      for (int k = terms.start(term); terms.link(k) < column; k++) {
        sums[terms.link(k)] += value;
      }
    }
    sums[column] = diagonal;
    for (int k = upper.col_idx[column]; k < upper.col_idx[column + 1]; k++) {
      upper.nz_values[k] = sums[upper.nz_rows[k]];
      sums[upper.nz_rows[k]] = 0;
    }
  }
}
