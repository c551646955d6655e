package org.fairflow.io;

import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.fairflow.io.internal.Heap;
import org.fairflow.io.internal.Output;
import org.fairflow.io.internal.ResultRows;
import org.fairflow.io.internal.Schema;
import org.fairflow.io.internal.SummaryFile;
import org.fairflow.problem.Problem;
import org.fairflow.problem.Utility;
import org.fairflow.solve.Solution;
import org.fairflow.solve.Summary;

/** A solution as a folder with rates.csv, prices.csv, history.csv and summary.json. */
public final class ResultFiles {
  /** Room for rounding, which may differ between machines and releases. */
  private static final double ROUNDING = 1e-9;

  private ResultFiles() {}

  /**
   * Writes all four files or none, and leaves the folder's other files alone.
   *
   * @throws IllegalArgumentException if a name has a space at either end
   * @throws java.io.UncheckedIOException if the folder cannot be written
   */
  public static void write(Solution solution, Path folder) {
    Output.folder(
        folder,
        staging -> {
          try (Writer rates = Files.newBufferedWriter(staging.resolve(Schema.RATES.fileName()))) {
            ResultRows.writeRates(rates, solution);
          }
          ResultRows.writePrices(staging, solution);
          ResultRows.writeHistory(staging, solution.history());
          SummaryFile.of(solution).write(staging);
        });
  }

  /** Writes a solution as {@link #write(Solution, Path)} does. */
  public static void write(Solution solution, String folder) {
    write(solution, Path.of(folder));
  }

  /**
   * Reads a saved solution of a problem, with every number as it was.
   *
   * @throws InputException if a file is faulty, or if the saved utility and gap do not hold for
   *     this problem
   */
  public static Solution read(Problem problem, Path folder) {
    return Heap.guard(folder, () -> restore(problem, folder));
  }

  /** Reads a solution as {@link #read(Problem, Path)} does. */
  public static Solution read(Problem problem, String folder) {
    return read(problem, Path.of(folder));
  }

  private static Solution restore(Problem problem, Path folder) {
    SummaryFile saved = SummaryFile.read(folder);
    double[] rates =
        ResultRows.readValues(
            folder, Schema.RATES, problem.flows(), problem::flowIndex, problem::flowName);
    double[] prices =
        ResultRows.readValues(
            folder, Schema.PRICES, problem.links(), problem::linkIndex, problem::linkName);
    Summary summary =
        new Summary(
            saved.method(),
            saved.status(),
            saved.gap(),
            saved.solveSeconds(),
            ResultRows.readHistory(folder),
            saved.notes());
    Solution solution = Solution.of(problem, rates, prices, summary);
    String fault = disproof(solution, saved.utility());
    if (fault != null) {
      throw new InputException(
          folder, "this result is of another problem, or was edited: " + fault);
    }
    return solution;
  }

  /** A saved gap is a proof only for the problem that it came from, so it is checked again. */
  private static String disproof(Solution solution, double savedUtility) {
    Problem problem = solution.problem();
    double excess = 0; // the dual bound less the utility, with rounding in its favour
    for (int i = 0; i < problem.links(); i++) {
      if (solution.load(i) > problem.capacity(i) * (1 + ROUNDING)) {
        return "it overloads link '" + problem.linkName(i) + "'";
      }
      excess += solution.price(i) * (problem.capacity(i) * (1 - ROUNDING) - solution.load(i));
    }
    double[] routePrices = problem.routes().routePrices(solution.prices());
    double spending = 0;
    double magnitude = 0;
    for (int j = 0; j < problem.flows(); j++) {
      double rate = solution.rate(j);
      double low = problem.minRate(j);
      double high = Math.max(low, Math.min(problem.maxRate(j), problem.narrowest(j)));
      if (rate < low * (1 - ROUNDING) || rate > high * (1 + ROUNDING)) {
        return "the rate of flow '" + problem.flowName(j) + "' is out of its bounds";
      } else if (!problem.isBlocked(j)) {
        Utility utility = problem.utility(j);
        double weight = problem.weight(j);
        double best = utility.demand(routePrices[j] / weight, low, high);
        excess += weight * utility.gain(rate, best) - routePrices[j] * (best - rate);
        spending += rate > 0 ? weight * rate * Math.abs(utility.slope(rate)) : 0;
        magnitude += weight * Math.abs(utility.value(rate));
      }
    }
    if (Math.abs(solution.utility() - savedUtility) > ROUNDING * magnitude) {
      return "its utility is " + solution.utility() + " here, not " + savedUtility;
    } else if (excess > (1.01 * solution.gap() + ROUNDING) * spending) {
      return "its gap is " + excess / spending + " here, not " + solution.gap();
    }
    return null;
  }
}
