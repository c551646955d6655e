package org.fairflow.solve;

import static org.fairflow.internal.shard.Slot.BEST;
import static org.fairflow.internal.shard.Slot.CANDIDATE;
import static org.fairflow.internal.shard.Slot.EXCESS;

import java.util.Arrays;
import org.fairflow.internal.Team;
import org.fairflow.internal.shard.LocalCluster;
import org.fairflow.internal.shard.Shard;
import org.fairflow.internal.shard.Tally;
import org.fairflow.problem.Problem;
import org.fairflow.solve.Certifier.Certificate;
import org.fairflow.solve.Journal.Move;

/** A solve as its {@link Method} sees it: the problem, and the judge of the points it proposes. */
public final class Run {
  final Engine engine;
  final Journal journal;
  final Settings settings;

  /** Each capacity less the minimum rates on it. */
  final double[] room;

  /** A point to start from, or null. */
  Point start;

  private final String name;
  private final Certifier certifier;
  private final double[] bestPrices;
  private double bestGap = Double.POSITIVE_INFINITY;

  /** The best point's gaps over their tolerances; NaN before the first point. */
  private double bestShortfall = Double.NaN;

  private double shortfall;

  /** Hands this run's best point to the run that it was reduced from, if any. */
  private Runnable handUp;

  /** Rates and prices for one problem. */
  static final class Point {
    final double[] rates;
    final double[] prices;

    Point(double[] rates, double[] prices) {
      this.rates = rates;
      this.prices = prices;
    }
  }

  Run(String name, Engine engine) {
    this.name = name;
    this.engine = engine;
    journal = engine.journal;
    settings = journal.settings;
    room = Flows.room(engine);
    certifier = new Certifier(engine, room);
    bestPrices = new double[engine.links];
  }

  /** The problem to solve: the user's, less whatever presolve has settled. */
  public Problem problem() {
    return engine.whole().problem();
  }

  /** The certified gap that will end the solve. */
  public double tolerance() {
    return settings.tolerance;
  }

  /** Adds a remark to the solution's notes. */
  public void note(String note) {
    journal.note(note);
  }

  /**
   * Records one iteration's point, counted as one pass over R. The rates need not be feasible, and
   * negative prices count as 0. The arrays are not kept.
   *
   * @return whether to go on
   */
  public boolean report(double[] rates, double[] prices) {
    Settings.require(rates.length == problem().flows(), "give a rate per flow", rates.length);
    Settings.require(prices.length == engine.links, "give a price per link", prices.length);
    engine.count(1);
    if (!Double.isFinite(Arrays.stream(rates).sum() + Arrays.stream(prices).sum())) {
      journal.end(Status.DIVERGED, name + " diverged: a rate or price is not finite");
      return false;
    }
    Certificate certificate = judge(new Point(rates, engine.perLink(i -> Math.max(0, prices[i]))));
    return proceed(Move.ofSweeps(name, 1, Double.NaN), certificate);
  }

  /** Certifies the flows' current excess, whose loads are given, and keeps it if it is the best. */
  Certificate judge(double[] prices, double[] loads, boolean fill) {
    Certificate certificate = certifier.certify(prices, loads, fill);
    shortfall = certificate.gap() / settings.tolerance;
    if (Double.isFinite(settings.flowTolerance)) {
      double worst = Certifier.worstFlowGap(engine, CANDIDATE, prices);
      shortfall = Math.max(shortfall, worst / settings.flowTolerance);
    }
    if (shortfall < bestShortfall || (!hasPoint() && Double.isFinite(certificate.absolute()))) {
      bestShortfall = shortfall;
      bestGap = certificate.gap();
      engine.copy(prices, bestPrices);
      engine.update(Run::keepCandidate);
      if (shortfall <= 1 && handUp == null) {
        journal.end(Status.OPTIMAL, "");
      } else if (shortfall <= 1) {
        handUp.run();
      }
    }
    return certificate;
  }

  Certificate judge(Point point) {
    Problem problem = problem();
    Arrays.setAll(
        engine.whole().get(EXCESS),
        j -> Math.max(0, Math.min(point.rates[j], Flows.ceiling(problem, j)) - problem.minRate(j)));
    return judge(point.prices, Flows.loads(engine, EXCESS), true);
  }

  /** Adds a step to the history, and says whether to go on. */
  boolean proceed(Move move, Certificate certificate) {
    journal.add(move, certificate.gap());
    if (journal.iterationsLeft() <= 0) {
      journal.end(
          Status.ITERATION_LIMIT, "reached the limit of " + settings.maxIterations + " iterations");
    }
    attempt(run -> engine.team.checkpoint());
    return !journal.isOver();
  }

  /** Ends the current method. Its status stands unless another method takes over. */
  void giveUp(Status status, String reason) {
    journal.fail(status, reason);
  }

  /** The last judged point's gaps over their tolerances; at most 1 when they are met. */
  double shortfall() {
    return shortfall;
  }

  /** The tighter of the two tolerances. */
  double finestTolerance() {
    return Math.min(settings.tolerance, settings.flowTolerance);
  }

  /** Runs a method on a reduction of this problem, and takes over its best point. */
  void within(Reduction reduction, Method method) {
    if (reduction.keepsAll()) {
      method.run(this);
      return;
    }
    var cluster = new LocalCluster(reduction.reduced(), engine.team);
    var inner = new Run(name, new Engine(cluster, journal));
    inner.start = start == null ? null : reduction.reduce(start);
    inner.handUp = () -> judge(reduction.restore(inner.best()));
    inner.attempt(method);
    if (inner.hasPoint() && !(bestShortfall <= 1)) {
      inner.handUp.run();
    }
  }

  /** Runs a method to its end, and makes sure of a feasible point and a status. */
  Summary complete(Method method) {
    attempt(method);
    journal.close(name);
    if (!hasPoint()) {
      Flows.shareEqually(engine, room);
      double[] prices = Flows.spreadSpending(engine, room);
      judge(prices, Flows.loads(engine, EXCESS), true);
    }
    if (!hasPoint()) {
      throw new UnsupportedProblemException(
          "the utilities overflow double precision at these rates; use units nearer to 1");
    }
    return journal.finish(name, bestGap);
  }

  Point best() {
    return new Point(engine.whole().get(BEST), bestPrices);
  }

  double[] bestPrices() {
    return bestPrices;
  }

  private boolean hasPoint() {
    return !Double.isNaN(bestShortfall);
  }

  private void attempt(Method method) {
    try {
      method.run(this);
    } catch (Team.Stopped stopped) {
      if (stopped.interrupted()) {
        journal.end(Status.INTERRUPTED, "interrupted");
      } else {
        journal.end(Status.TIME_LIMIT, "reached the time limit of " + settings.seconds + " s");
      }
    }
  }

  private static Tally keepCandidate(Shard shard) {
    int from = shard.from();
    System.arraycopy(shard.get(CANDIDATE), from, shard.get(BEST), from, shard.to() - from);
    return Tally.NONE;
  }
}
