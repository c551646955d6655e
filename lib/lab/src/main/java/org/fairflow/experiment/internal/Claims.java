package org.fairflow.experiment.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.ToDoubleFunction;
import org.fairflow.display.Numbers;
import org.fairflow.display.Rows;
import org.fairflow.display.internal.Group;
import org.fairflow.display.internal.Sample;
import org.fairflow.experiment.Runs;
import tech.tablesaw.api.Table;

/**
 * The paper's claims, each measured and judged on every seed. The runs have the factor
 * "route_length", with the scripts' length first and the text's second.
 */
public final class Claims {
  /** A count agrees with the paper's if it is within this share of it. */
  private static final double LEEWAY = 0.25;

  /** Inner iterations grow if the last third of the steps takes this many times the first third. */
  private static final double GROWTH = 2;

  private static final int PCG_LIMIT = 100;
  private static final double NO_STEP = 1e-9;

  private final Rows rows =
      new Rows("claim", "paper", "short_routes", "short_verdict", "long_routes", "long_verdict");

  private Claims() {}

  /** The claims about the runs at 10³, 10⁴ and 10⁵ flows. */
  public static Table judge(Runs small, Runs larger, Runs largest) {
    Claims claims = new Claims();
    claims.firstFigure(small);
    claims.secondFigure(larger);
    claims.largestRun(largest);
    claims.troubles(larger);
    return claims.rows.table();
  }

  private void firstFigure(Runs runs) {
    add(
        runs,
        "GaBP tracks Cholesky: difference in steps",
        "small (≤ 1)",
        n -> Math.abs(n.steps("gabp") - n.steps("cholesky")),
        d -> d <= 1);
    add(
        runs,
        "Dual is far slower: its iterations ÷ Cholesky's",
        "large (≥ 10)",
        n -> n.solved("dual", "iterations") / n.steps("cholesky"),
        ratio -> ratio >= 10);
  }

  private void secondFigure(Runs runs) {
    add(
        runs,
        "Dual is slower in work: its passes ÷ GaBP's",
        "large (≥ 2)",
        n -> n.solved("dual", "passes") / n.solved("gabp", "passes"),
        ratio -> ratio >= 2);
    add(runs, "GaBP's steps" + at(runs), "11", n -> n.steps("gabp"), near(11, 11));
    add(runs, "PCG's steps" + at(runs), "13", n -> n.steps("pcg"), near(13, 13));
    add(
        runs,
        "GaBP needs fewer steps: PCG's less GaBP's",
        "2 (> 0)",
        n -> n.stepsOrNever("pcg") - n.steps("gabp"),
        d -> d > 0);
  }

  private void largestRun(Runs runs) {
    add(runs, "GaBP's steps" + at(runs), "11", n -> n.steps("gabp"), near(11, 11));
    add(runs, "GaBP's sweeps a step" + at(runs), "7–9", n -> n.perStep("gabp"), near(7, 9));
    add(runs, "PCG's steps" + at(runs), "16", n -> n.steps("pcg"), near(16, 16));
    add(runs, "PCG's iterations a step" + at(runs), "45", n -> n.perStep("pcg"), near(45, 45));
  }

  private void troubles(Runs runs) {
    add(
        runs,
        "GaBP's inner count stays flat: late ÷ early",
        "flat (< 2)",
        n -> n.growth("gabp"),
        g -> g < GROWTH);
    add(
        runs,
        "PCG's inner count grows: late ÷ early",
        "grows (≥ 2)",
        n -> n.growth("pcg"),
        g -> g >= GROWTH);
    add(
        runs,
        "PCG misses directions: breakdowns and steps at its limit",
        "some",
        n -> n.breakdowns("pcg") + n.count("pcg", "inner_iterations", k -> k >= PCG_LIMIT),
        k -> k > 0);
    add(
        runs,
        "PCG's line search fails: steps of no length",
        "some",
        n -> n.failedSearches("pcg"),
        k -> k > 0);
    add(
        runs,
        "GaBP has no such trouble: breakdowns and failed searches",
        "none",
        n -> n.breakdowns("gabp") + n.failedSearches("gabp"),
        k -> k == 0);
  }

  /** A measure is NaN on a network where a run that it needs missed the tolerance. */
  private void add(
      Runs runs,
      String claim,
      String paper,
      ToDoubleFunction<Network> measure,
      DoublePredicate agrees) {
    List<Object> cells = new ArrayList<>(List.of(claim, paper));
    for (Group length : Group.of(runs.table()).by("route_length")) {
      Runs ofLength = runs.where("route_length", length.first("route_length"));
      double[] values =
          length.by("seed").stream()
              .map(seed -> new Network(ofLength.where("seed", seed.first("seed"))))
              .mapToDouble(measure)
              .toArray();
      cells.add(describe(values));
      cells.add(verdict(values, agrees));
    }
    rows.add(cells.toArray());
  }

  private static String at(Runs runs) {
    return " at " + Numbers.format(Group.of(runs.table()).sample("flows").median()) + " flows";
  }

  private static String describe(double[] values) {
    long lost = Arrays.stream(values).filter(Double::isNaN).count();
    Sample rounded = Sample.of(Arrays.stream(values).map(v -> Math.rint(10 * v) / 10).toArray());
    return lost == values.length
        ? "unsolved"
        : rounded + (lost > 0 ? ", " + lost + " unsolved" : "");
  }

  private static String verdict(double[] values, DoublePredicate agrees) {
    long held = Arrays.stream(values).filter(agrees).count();
    return held == values.length
        ? "holds"
        : held == 0 ? "fails" : held + " of " + values.length + " seeds";
  }

  private static DoublePredicate near(double low, double high) {
    return value -> value >= (1 - LEEWAY) * low && value <= (1 + LEEWAY) * high;
  }

  /** The runs on one network. */
  private record Network(Runs runs) {
    double solved(String method, String measure) {
      Table run = runs.where("method", method).where("status", "optimal").table();
      return run.isEmpty() ? Double.NaN : Group.of(run).numbers(measure)[0];
    }

    double steps(String method) {
      return solved(method, "newton_steps");
    }

    double stepsOrNever(String method) {
      return Double.isNaN(steps(method)) ? Double.POSITIVE_INFINITY : steps(method);
    }

    double perStep(String method) {
      return Arrays.stream(eachStep(method, "inner_iterations")).average().orElse(Double.NaN);
    }

    double growth(String method) {
      double[] inner = eachStep(method, "inner_iterations");
      int third = inner.length / 3;
      return Arrays.stream(inner, inner.length - third, inner.length).sum()
          / Arrays.stream(inner, 0, third).sum();
    }

    double breakdowns(String method) {
      return runs.where("method", method).where("status", "diverged").table().rowCount();
    }

    double failedSearches(String method) {
      return count(method, "step_length", length -> length < NO_STEP);
    }

    double count(String method, String column, DoublePredicate counted) {
      return (double) Arrays.stream(eachStep(method, column)).filter(counted).count();
    }

    private double[] eachStep(String method, String column) {
      double[] points = Group.of(runs.where("method", method).history()).numbers(column);
      return Arrays.stream(points).skip(1).toArray(); // the first point is the start
    }
  }
}
