package org.fairflow.spark.internal;

import java.nio.file.Path;
import java.util.Arrays;
import org.apache.spark.api.java.JavaRDD;
import org.fairflow.internal.shard.ClusterSolution;
import org.fairflow.internal.shard.Shard;
import org.fairflow.internal.shard.Slot;
import org.fairflow.internal.shard.Tally;
import org.fairflow.io.internal.SummaryFile;
import org.fairflow.problem.Problem;
import org.fairflow.solve.Solver;
import org.fairflow.solve.Summary;

/** A finished solve. It owns the problem and the rates on the executors until it is closed. */
public final class Answer implements AutoCloseable {
  private final SpreadProblem problem;
  private final SparkCluster cluster;
  private final ClusterSolution links;
  private final SummaryFile summaryFile;
  private boolean closed;

  /** Solves the problem, and frees it if that fails. */
  public Answer(Solver solver, SpreadProblem problem) {
    this.problem = problem;
    cluster = new SparkCluster(problem);
    try {
      links = solver.solveOn(cluster);
      Tally totals = cluster.run(Answer::utilityFlowsAndBlocked);
      summaryFile =
          SummaryFile.of(
              links.summary(),
              totals.sum(0),
              links.worstFlowGap(),
              (long) totals.sum(1),
              problem.links.links(),
              (long) totals.sum(2));
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** The links' side of the answer. */
  public ClusterSolution links() {
    return links;
  }

  /** How the solve went. */
  public Summary summary() {
    return links.summary();
  }

  /** The content of summary.json. */
  public SummaryFile summaryFile() {
    return summaryFile;
  }

  /** The number of rounds. */
  public long rounds() {
    return cluster.rounds();
  }

  /** The bytes of the rounds. */
  public long bytes() {
    return cluster.bytes();
  }

  /** Fetches all rates. */
  public double[] rates() {
    JavaRDD<State> states = states();
    return problem
        .session
        .finish(() -> states.map(state -> state.shard().get(Slot.BEST)).collect())
        .stream()
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  /** Writes rates.csv, prices.csv and history.csv into an empty folder. */
  public void writeTables(Path folder) {
    JavaRDD<State> states = states();
    problem.session.finish(
        () -> {
          ResultWriter.writeRates(folder, problem.parts.zip(states));
          ResultWriter.writeLinksAndHistory(folder, problem.links, links);
          return folder;
        });
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      cluster.close();
      problem.close();
    }
  }

  private JavaRDD<State> states() {
    if (closed) {
      throw new IllegalStateException("this solution is closed, and its rates are gone");
    }
    return cluster.states();
  }

  private static Tally utilityFlowsAndBlocked(Shard shard) {
    Problem flows = shard.problem();
    double[] rates = shard.get(Slot.BEST);
    double utility = 0;
    int blocked = 0;
    for (int j = 0; j < rates.length; j++) {
      if (flows.isBlocked(j)) {
        blocked++;
      } else {
        utility += flows.weight(j) * flows.utility(j).value(rates[j]);
      }
    }
    return Tally.ofSums(utility, rates.length, blocked);
  }
}
