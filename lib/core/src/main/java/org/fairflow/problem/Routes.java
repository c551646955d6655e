package org.fairflow.problem;

import java.io.Serializable;
import java.util.Arrays;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.ops.DConvertMatrixStruct;

/**
 * The immutable routing matrix R, links by flows, whose entry is 1 where a flow crosses a link. The
 * route of flow j is {@code link(k)} for k from {@code start(j)} up to {@code end(j)}.
 */
public final class Routes implements Serializable {
  private static final long serialVersionUID = 1;

  private final int links;
  private final int[] start;
  private final int[] link;

  Routes(int links, int[] start, int[] link) {
    this.links = links;
    this.start = start;
    this.link = link;
  }

  /** Routes over so many links, each a list of distinct link indices. */
  public static Routes of(int links, int[]... routes) {
    RouteList list = new RouteList();
    for (int j = 0; j < routes.length; j++) {
      int fault = list.firstFault(routes[j], links);
      if (fault >= 0) {
        throw InvalidProblemException.ofFlow(
            j, "F" + j, "repeats link " + routes[j][fault] + ", or there is no such link");
      }
      list.add(routes[j]);
    }
    return list.toRoutes(links);
  }

  /** Routes from an EJML matrix of zeros and ones, with a row per link and a column per flow. */
  public static Routes of(DMatrix linksByFlows) {
    DMatrixSparseCSC matrix;
    if (linksByFlows instanceof DMatrixSparseCSC sparse) {
      matrix = sparse;
    } else {
      matrix = new DMatrixSparseCSC(linksByFlows.getNumRows(), linksByFlows.getNumCols());
      DConvertMatrixStruct.convert(linksByFlows, matrix);
    }
    RouteList list = new RouteList();
    for (int j = 0; j < matrix.numCols; j++) {
      for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
        if (matrix.nz_values[k] == 1) {
          list.append(matrix.nz_rows[k]);
        } else if (matrix.nz_values[k] != 0) {
          String fault = "has the entry " + matrix.nz_values[k] + " in row " + matrix.nz_rows[k];
          throw InvalidProblemException.ofFlow(j, "F" + j, fault + "; R holds only 0 and 1");
        }
      }
      list.endRoute();
    }
    return list.toRoutes(matrix.numRows);
  }

  /** The number of flows. */
  public int flows() {
    return start.length - 1;
  }

  /** The number of links. */
  public int links() {
    return links;
  }

  /** The number of ones in R. */
  public int entries() {
    return link.length;
  }

  /** The first entry of a flow's route. */
  public int start(int flow) {
    return start[flow];
  }

  /** One past the last entry of a flow's route. */
  public int end(int flow) {
    return start[flow + 1];
  }

  /** The link of an entry. */
  public int link(int entry) {
    return link[entry];
  }

  /** The number of links that a flow crosses. */
  public int length(int flow) {
    return end(flow) - start(flow);
  }

  /** A copy of a flow's route. */
  public int[] route(int flow) {
    return Arrays.copyOfRange(link, start(flow), end(flow));
  }

  /** The sum of a value per link over a flow's route: one entry of Rᵀ y. */
  public double sumOver(int flow, double[] perLink) {
    double sum = 0;
    for (int k = start(flow), end = end(flow); k < end; k++) {
      sum += perLink[link[k]];
    }
    return sum;
  }

  /** Adds an amount to every link on a flow's route: one column of R x. */
  public void addAlong(int flow, double amount, double[] perLink) {
    for (int k = start(flow), end = end(flow); k < end; k++) {
      perLink[link[k]] += amount;
    }
  }

  /** R f: the traffic on each link. */
  public double[] loads(double[] rates) {
    requireLength(rates, flows(), "flow");
    double[] loads = new double[links];
    for (int j = 0; j < rates.length; j++) {
      addAlong(j, rates[j], loads);
    }
    return loads;
  }

  /** Rᵀ λ: the price of each route. */
  public double[] routePrices(double[] prices) {
    requireLength(prices, links, "link");
    double[] routePrices = new double[flows()];
    Arrays.setAll(routePrices, j -> sumOver(j, prices));
    return routePrices;
  }

  /** Rᵀ, whose "route" i lists the flows on link i in increasing order. */
  public Routes transpose() {
    int[] first = new int[links + 1];
    for (int i : link) {
      first[i + 1]++;
    }
    for (int i = 0; i < links; i++) {
      first[i + 1] += first[i];
    }
    int[] next = first.clone();
    int[] flow = new int[link.length];
    for (int j = 0; j < flows(); j++) {
      for (int k = start(j); k < end(j); k++) {
        flow[next[link[k]]++] = j;
      }
    }
    return new Routes(flows(), first, flow);
  }

  /** R as an EJML matrix. */
  public DMatrixSparseCSC toMatrix() {
    var matrix = new DMatrixSparseCSC(links, flows(), entries());
    System.arraycopy(start, 0, matrix.col_idx, 0, start.length);
    System.arraycopy(link, 0, matrix.nz_rows, 0, entries());
    Arrays.fill(matrix.nz_values, 1);
    matrix.nz_length = entries();
    matrix.sortIndices(null);
    return matrix;
  }

  @Override
  public String toString() {
    return flows() + " routes over " + links + " links, with " + entries() + " entries";
  }

  private static void requireLength(double[] values, int length, String each) {
    if (values.length != length) {
      throw new IllegalArgumentException(
          "expected " + length + " numbers, one for each " + each + ", not " + values.length);
    }
  }
}
