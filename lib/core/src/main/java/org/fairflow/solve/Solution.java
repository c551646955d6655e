package org.fairflow.solve;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.fairflow.problem.Problem;
import org.fairflow.solve.Run.Point;

/**
 * Feasible rates, and link prices that prove how near to optimal they are. It is immutable; arrays
 * come as copies.
 */
public final class Solution {
  private final Problem problem;
  private final double[] rates;
  private final double[] prices;
  private final Summary summary;
  private final Solver solver;
  private double[] loads;
  private double[] flowGaps;

  Solution(Problem problem, Point point, Summary summary, Solver solver) {
    this.problem = problem;
    this.rates = point.rates;
    this.prices = point.prices;
    this.summary = summary;
    this.solver = solver;
  }

  /** A solution put together again from what was saved of it. */
  public static Solution of(Problem problem, double[] rates, double[] prices, Summary summary) {
    Settings.require(rates.length == problem.flows(), "give a rate per flow", rates.length);
    Settings.require(prices.length == problem.links(), "give a price per link", prices.length);
    return new Solution(problem, new Point(rates.clone(), prices.clone()), summary, Solver.auto());
  }

  /** The problem that was solved. */
  public Problem problem() {
    return problem;
  }

  /** A flow's rate. */
  public double rate(int flow) {
    return rates[flow];
  }

  /** A flow's rate. */
  public double rate(String flow) {
    return rate(problem.flowIndex(flow));
  }

  /** Every flow's rate. */
  public double[] rates() {
    return rates.clone();
  }

  /** A link's shadow price: the utility that one more unit of capacity would add. */
  public double price(int link) {
    return prices[link];
  }

  /** A link's shadow price. */
  public double price(String link) {
    return price(problem.linkIndex(link));
  }

  /** Every link's shadow price. */
  public double[] prices() {
    return prices.clone();
  }

  /** The traffic on a link. */
  public double load(int link) {
    return sharedLoads()[link];
  }

  /** The traffic on a link. */
  public double load(String link) {
    return load(problem.linkIndex(link));
  }

  /** The traffic on every link. */
  public double[] loads() {
    return sharedLoads().clone();
  }

  /** The total weighted utility of the flows that are not blocked. */
  public double utility() {
    return IntStream.range(0, rates.length)
        .filter(j -> !problem.isBlocked(j))
        .mapToDouble(j -> problem.weight(j) * problem.utility(j).value(rates[j]))
        .sum();
  }

  /**
   * The certified gap: no feasible rates have a utility more than gap · Σ f U'(f) above these. For
   * log utilities of weight 1 it is the duality gap per flow.
   */
  public double gap() {
    return summary.gap();
  }

  /** A flow's own share of the gap, relative to what that flow spends. */
  public double flowGap(int flow) {
    return sharedFlowGaps()[flow];
  }

  /** The largest {@link #flowGap}. It shows wrong rates of flows too light to move the total. */
  public double worstFlowGap() {
    return Arrays.stream(sharedFlowGaps()).max().orElse(0);
  }

  /** Why the solve ended. */
  public Status status() {
    return summary.status();
  }

  /** The solver's name. */
  public String method() {
    return summary.method();
  }

  /** What the solver chose and why, and why it stopped short if it did. */
  public List<String> notes() {
    return summary.notes();
  }

  /** The certified points on the way, in order. */
  public List<Step> history() {
    return summary.history();
  }

  /** The number of Newton steps. */
  public int newtonSteps() {
    return summary.newtonSteps();
  }

  /** All iterations of linear solvers and all sweeps. */
  public int innerIterations() {
    return summary.innerIterations();
  }

  /** The work in passes over R, as {@link Step#passes} counts it. */
  public double passes() {
    return summary.passes();
  }

  /** The time of the whole solve, presolve included. */
  public double seconds() {
    return summary.seconds();
  }

  /** How the solve went, without the rates and prices. */
  public Summary summary() {
    return summary;
  }

  /** Solves a changed problem with the same solver, starting from this solution. */
  public Solution resolve(Problem changed) {
    return solver.startFrom(this).solve(changed);
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%s by %s: utility %.8g, certified gap %.2e, %.3g s",
        status(),
        method(),
        utility(),
        gap(),
        seconds());
  }

  /** This solution on another problem's flows and links, matched by name; 0 for new ones. */
  Point carriedTo(Problem other) {
    if (other.routes().equals(problem.routes())) {
      return new Point(rates, prices);
    }
    var point = new Point(new double[other.flows()], new double[other.links()]);
    Arrays.setAll(
        point.rates, j -> problem.hasFlow(other.flowName(j)) ? rate(other.flowName(j)) : 0);
    Arrays.setAll(
        point.prices, i -> problem.hasLink(other.linkName(i)) ? price(other.linkName(i)) : 0);
    return point;
  }

  private synchronized double[] sharedLoads() {
    if (loads == null) {
      loads = problem.routes().loads(rates);
    }
    return loads;
  }

  private synchronized double[] sharedFlowGaps() {
    if (flowGaps == null) {
      double[] waste = Certifier.waste(Engine.standalone(problem), prices, sharedLoads());
      flowGaps = new double[rates.length];
      Arrays.setAll(flowGaps, j -> Certifier.flowGap(problem, j, rates[j], prices, waste));
    }
    return flowGaps;
  }
}
