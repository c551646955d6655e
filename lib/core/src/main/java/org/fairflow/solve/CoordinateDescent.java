package org.fairflow.solve;

import static org.fairflow.internal.shard.Slot.EXCESS;
import static org.fairflow.internal.shard.Slot.ROUTE_PRICE;

import org.fairflow.internal.Team;
import org.fairflow.internal.shard.Shard;
import org.fairflow.internal.shard.Tally;
import org.fairflow.problem.Problem;
import org.fairflow.solve.Certifier.Certificate;
import org.fairflow.solve.Journal.Move;

/**
 * Over-relaxed coordinate descent on the dual: each link in turn moves its price until its flows'
 * demands fill it. Most links end slack, so sweeps cover only a {@link WorkingSet}. Between stages
 * of sweeps all links are checked, and those that turn out tight join it.
 */
final class CoordinateDescent {
  private static final double RELAXATION = 1.5;

  /** When links join, so do all that are this full. */
  private static final double NEARLY_FULL = 0.85;

  /** The sweeps' estimate is of prices before their moves; the gap after is about this share. */
  private static final double GAP_PER_ESTIMATE = 0.4;

  private static final double FIRST_AIM = 0.1;
  private static final int LONGEST_STAGE = 50;

  /** About what Newton's method costs on problems that are hard for both. */
  private static final int SWEEPS_WORTH_SPENDING = 400;

  private final Run run;
  private final Engine engine;
  private final Problem problem;
  private final WorkingSet working;
  private final Repricer repricer;
  private final double[] prices;
  private double[] loads;

  /** Σ f U', which estimates are relative to. */
  private double scale;

  private double estimate = Double.NaN;
  private int sweeps;
  private int reported;

  private CoordinateDescent(Run run) {
    this.run = run;
    engine = run.engine;
    problem = run.problem();
    working = new WorkingSet(engine);
    repricer = Repricer.of(engine, engine.whole().get(ROUTE_PRICE));
    if (run.start == null) {
      prices = OpeningBids.prices(run, working);
      working.admit(i -> prices[i] > 0, prices);
    } else {
      prices = engine.perLink(i -> working.crowd(i) > 0 ? run.start.prices[i] : 0);
      double[] before = engine.run(0.5, shard -> Flows.loads(shard, run.start.rates)).links();
      working.admit(i -> prices[i] > 0 || before[i] > NEARLY_FULL * problem.capacity(i), prices);
    }
    scale = working.visit(repricer::announce);
    engine.journal.count(working.entries());
  }

  /** Descends for as long as it gets anywhere, and certifies every tenfold gain for the history. */
  static void alone(Run run) {
    Flows.requireStrictlyConcave(run.engine, "coordinate descent");
    new CoordinateDescent(run).descend(new Pace(2_000, Double.POSITIVE_INFINITY), 0.1);
  }

  /** Descends for as long as that promises to be cheaper than Newton's method. */
  static void whileQuick(Run run) {
    new CoordinateDescent(run).descend(new Pace(LONGEST_STAGE, SWEEPS_WORTH_SPENDING), 0);
  }

  private void descend(Pace pace, double reportedGain) {
    double goal = run.tolerance() / GAP_PER_ESTIMATE;
    double aim = Math.max(goal, run.start == null ? FIRST_AIM : 0);
    while (true) {
      boolean tired = sweepTo(Math.max(aim, reportedGain * (sweeps == 0 ? 1 : estimate)));
      double missing = checkAllLinks();
      if (tired || reportedGain > 0 || (estimate <= goal && missing <= run.tolerance())) {
        loads = Double.isFinite(run.settings.flowTolerance) ? loads.clone() : loads;
        Certificate certificate = run.judge(prices, loads, true);
        if (!report(certificate)) {
          return;
        }
        if (pace.isHopeless(sweeps, run.shortfall())) {
          run.giveUp(
              Status.STALLED, "coordinate descent slowed to a crawl after " + sweeps + " sweeps");
          return;
        }
        scale = certificate.scale();
        goal = estimate <= goal ? 0.8 * estimate / run.shortfall() : goal;
      }
      if (missing > 0.1 * run.tolerance() || (missing > 0 && reported == sweeps)) {
        working.admit(i -> loads[i] > NEARLY_FULL * run.room[i], prices);
      }
      // The links that join now unsettle the others, so more may follow: look again on the way.
      aim = missing / 10 > 3 * goal ? missing / 10 : goal;
    }
  }

  /**
   * Sweeps until the estimate reaches an aim; true if the stage or the solve's limits end first.
   */
  private boolean sweepTo(double aim) {
    int last = reported + Math.min(LONGEST_STAGE, run.journal.iterationsLeft());
    while (sweeps < last && !isStopped()) {
      double relaxation = sweeps++ == 0 ? 1 : RELAXATION;
      estimate =
          working.visit((batch, from, to) -> repricer.reprice(batch, from, to, relaxation)) / scale;
      engine.journal.count(2 * working.entries());
      if (estimate <= aim) {
        return false;
      }
    }
    return true;
  }

  private boolean isStopped() {
    try {
      engine.team.checkpoint();
      return false;
    } catch (Team.Stopped stopped) {
      return true; // the prices so far are still worth a certificate
    }
  }

  /** Finds all links' loads, and estimates the part of the gap from overloads with no price. */
  private double checkAllLinks() {
    working.visit(
        (batch, from, to) -> {
          for (int k = from; k < to; k++) {
            prices[batch.links[k]] = batch.prices[k];
          }
          return 0;
        });
    loads = engine.run(0.5, this::buy).links();
    double overloads =
        engine.team.sum(
            loads.length,
            (from, to) -> {
              double flows = 0;
              for (int i = from; i < to; i++) {
                if (loads[i] > run.room[i] && !working.contains(i)) {
                  flows += working.crowd(i) * (1 - run.room[i] / loads[i]);
                }
              }
              return flows;
            });
    return overloads / problem.flows();
  }

  private Tally buy(Shard shard) {
    double[] excess = shard.get(EXCESS);
    for (int j = shard.from(); j < shard.to(); j++) {
      excess[j] = repricer.demand(j) - problem.minRate(j);
    }
    return Flows.loads(shard, excess);
  }

  private boolean report(Certificate certificate) {
    var move = Move.ofSweeps("coordinate", sweeps - reported, GAP_PER_ESTIMATE * estimate);
    reported = sweeps;
    return run.proceed(move, certificate);
  }
}
