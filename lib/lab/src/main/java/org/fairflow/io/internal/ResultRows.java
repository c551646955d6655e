package org.fairflow.io.internal;

import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import org.fairflow.problem.Problem;
import org.fairflow.solve.Solution;
import org.fairflow.solve.Step;

/** The rows of rates.csv, prices.csv and history.csv. */
public final class ResultRows {
  private ResultRows() {}

  /** A row of rates.csv. */
  public static String[] rateCells(String flow, double rate, boolean blocked) {
    return new String[] {Cells.name("flow", flow), Cells.number(rate), blocked ? "1" : "0"};
  }

  /** A row of prices.csv. */
  public static String[] priceCells(String link, double price, double load, double capacity) {
    return new String[] {
      Cells.name("link", link), Cells.number(price), Cells.number(load), Cells.number(capacity)
    };
  }

  /** Writes the text of rates.csv, and leaves the writer open. */
  public static void writeRates(Writer text, Solution solution) {
    Problem problem = solution.problem();
    Csv.write(
        text,
        Schema.RATES.columns(),
        problem.flows(),
        j -> rateCells(problem.flowName(j), solution.rate(j), problem.isBlocked(j)));
  }

  /** Writes prices.csv into a folder. */
  public static void writePrices(Path folder, Solution solution) {
    Problem problem = solution.problem();
    Csv.write(
        folder.resolve(Schema.PRICES.fileName()),
        Schema.PRICES.columns(),
        problem.links(),
        i ->
            priceCells(
                problem.linkName(i), solution.price(i), solution.load(i), problem.capacity(i)));
  }

  /** Writes history.csv into a folder. */
  public static void writeHistory(Path folder, List<Step> history) {
    Csv.write(
        folder.resolve(Schema.HISTORY.fileName()),
        Schema.HISTORY.columns(),
        history.size(),
        k -> stepCells(history.get(k)));
  }

  private static String[] stepCells(Step step) {
    return new String[] {
      Integer.toString(step.iteration()),
      Cells.guard(step.method()),
      Cells.guard(step.note()),
      Cells.number(step.gap()),
      Cells.number(step.surrogateGap()),
      Integer.toString(step.innerIterations()),
      Cells.number(step.stepLength()),
      Cells.number(step.passes()),
      Cells.number(step.seconds())
    };
  }

  /** Reads history.csv from a folder. */
  public static List<Step> readHistory(Path folder) {
    List<Step> history = new ArrayList<>();
    open(folder, Schema.HISTORY)
        .forEach(
            row ->
                history.add(
                    new Step(
                        row.count(0),
                        Cells.unguard(row.text(1)),
                        row.number(3),
                        row.number(4),
                        row.count(5),
                        row.number(6),
                        row.number(7),
                        row.number(8),
                        Cells.unguard(row.text(2)))));
    return history;
  }

  /** Reads the rates or prices, in any order, of exactly the flows or links of a problem. */
  public static double[] readValues(
      Path folder,
      Schema schema,
      int count,
      ToIntFunction<String> index,
      IntFunction<String> name) {
    String kind = schema.columns().get(0) + " ";
    double[] values = new double[count];
    Arrays.fill(values, Double.NaN);
    Sheet sheet = open(folder, schema);
    sheet.forEach(
        row -> {
          int k = index.applyAsInt(row.name());
          if (!Double.isNaN(values[k])) {
            throw row.fault(kind + Cells.quote(row.name()) + " is listed twice");
          }
          values[k] = row.number(1);
          if (values[k] < 0 || Double.isInfinite(values[k])) {
            throw row.fault(row.describe(1) + " must be finite and at least 0");
          }
        });
    for (int k = 0; k < count; k++) {
      if (Double.isNaN(values[k])) {
        throw sheet.fault(0, kind + Cells.quote(name.apply(k)) + " is missing");
      }
    }
    return values;
  }

  private static Sheet open(Path folder, Schema schema) {
    return Csv.open(Csv.locate(folder, schema), schema, Conventions.INFERRED);
  }
}
