package org.fairflow.display;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.fairflow.problem.Problem;
import org.fairflow.problem.Utility;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Problems and solutions as Tablesaw tables. */
public final class Tables {
  private Tables() {}

  /** Each flow's name, route, weight and utility, and its bounds if any flow has some. */
  public static Table flows(Problem problem) {
    return flows(problem, problem.flows());
  }

  /** Each link's name, capacity and number of flows. */
  public static Table links(Problem problem) {
    return links(problem, problem.links());
  }

  static Table flows(Problem problem, int most) {
    int[] flows = first(most, problem.flows());
    IntFunction<String> route =
        j ->
            Arrays.stream(problem.routes().route(j))
                .mapToObj(problem::linkName)
                .collect(joining("|"));
    Table table =
        Table.create(
            "flows",
            text("flow", flows, problem::flowName),
            text("route", flows, route),
            numbers("weight", flows, problem::weight),
            text("utility", flows, j -> describe(problem.utility(j))));
    if (Arrays.stream(flows).anyMatch(j -> problem.minRate(j) > 0)) {
      table.addColumns(numbers("min_rate", flows, problem::minRate));
    }
    if (Arrays.stream(flows).anyMatch(j -> Double.isFinite(problem.maxRate(j)))) {
      table.addColumns(numbers("max_rate", flows, problem::maxRate));
    }
    return table;
  }

  static Table links(Problem problem, int most) {
    return links(problem, first(most, problem.links()));
  }

  private static Table links(Problem problem, int[] links) {
    int[] crossing = new int[problem.links()];
    for (int entry = 0; entry < problem.routes().entries(); entry++) {
      crossing[problem.routes().link(entry)]++;
    }
    return Table.create(
        "links",
        text("link", links, problem::linkName),
        numbers("capacity", links, problem::capacity),
        IntColumn.create("flows", Arrays.stream(links).map(i -> crossing[i]).toArray()));
  }

  private static String describe(Utility utility) {
    if (utility instanceof Utility.AlphaFair fair) {
      double alpha = fair.alpha();
      return alpha == 1 ? "log" : alpha == 0 ? "linear" : "alpha " + Numbers.format(alpha);
    }
    return utility instanceof Utility.LogOnePlus soft
        ? "log(1 + f/" + Numbers.format(soft.knee()) + ")"
        : "own";
  }

  private static int[] first(int most, int all) {
    return IntStream.range(0, Math.min(most, all)).toArray();
  }

  private static StringColumn text(String name, int[] indices, IntFunction<String> value) {
    return StringColumn.create(name, Arrays.stream(indices).mapToObj(value));
  }

  private static DoubleColumn numbers(String name, int[] indices, IntToDoubleFunction value) {
    return DoubleColumn.create(name, Arrays.stream(indices).mapToDouble(value).toArray());
  }
}
