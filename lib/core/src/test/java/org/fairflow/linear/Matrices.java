package org.fairflow.linear;

import java.util.HashSet;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.ops.DConvertMatrixStruct;

/** Seeded symmetric matrices, and EJML's dense answers to compare with. */
public final class Matrices {
  private Matrices() {}

  /** A diagonally dominant matrix on a random graph with up to this many edges. */
  public static DMatrixSparseCSC dominant(int n, int edges, long seed) {
    var random = new Random(seed);
    return dominant(random.ints(edges, 0, n).toArray(), k -> random.nextInt(n), n, seed);
  }

  /** A diagonally dominant matrix on the tree with these parents. */
  public static DMatrixSparseCSC dominant(int n, IntUnaryOperator parent, long seed) {
    return dominant(IntStream.range(1, n).toArray(), parent, n, seed);
  }

  private static DMatrixSparseCSC dominant(int[] ends, IntUnaryOperator other, int n, long seed) {
    var random = new Random(seed);
    var entries = new DMatrixSparseTriplet(n, n, 2 * ends.length + n);
    var seen = new HashSet<Long>();
    double[] diagonal = random.doubles(n, 0.1, 1).toArray();
    for (int i : ends) {
      int j = other.applyAsInt(i);
      if (i != j && seen.add((long) Math.min(i, j) * n + Math.max(i, j))) {
        double value = random.nextGaussian();
        entries.addItem(i, j, value);
        entries.addItem(j, i, value);
        diagonal[i] += Math.abs(value);
        diagonal[j] += Math.abs(value);
      }
    }
    for (int i = 0; i < n; i++) {
      entries.addItem(i, i, diagonal[i]);
    }
    return DConvertMatrixStruct.convert(entries, (DMatrixSparseCSC) null);
  }

  /** A diagonally dominant matrix on a random tree. */
  public static DMatrixSparseCSC tree(int n, long seed) {
    return dominant(n, new Random(seed)::nextInt, seed);
  }

  /** The five-point stencil on a square grid: the Laplacian when the diagonal is 4. */
  public static DMatrixSparseCSC grid(int side, double diagonal) {
    int n = side * side;
    var entries = new DMatrixSparseTriplet(n, n, 5 * n);
    for (int i = 0; i < n; i++) {
      entries.addItem(i, i, diagonal);
      for (int j : new int[] {i % side == 0 ? -1 : i - 1, i - side}) {
        if (j >= 0) {
          entries.addItem(i, j, -1);
          entries.addItem(j, i, -1);
        }
      }
    }
    return DConvertMatrixStruct.convert(entries, (DMatrixSparseCSC) null);
  }

  /** Entries uniform on [-1, 1). */
  public static double[] randomVector(int n, long seed) {
    return new Random(seed).doubles(n, -1, 1).toArray();
  }

  /** The same matrix with every entry stored. */
  public static DMatrixRMaj dense(DMatrixSparseCSC a) {
    return DConvertMatrixStruct.convert(a, (DMatrixRMaj) null);
  }

  /** The solution by dense LU. */
  public static double[] ejmlSolve(DMatrixSparseCSC a, double[] b) {
    var x = new DMatrixRMaj(b.length, 1);
    CommonOps_DDRM.solve(dense(a), new DMatrixRMaj(b), x);
    return x.data;
  }
}
