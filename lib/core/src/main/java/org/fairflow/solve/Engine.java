package org.fairflow.solve;

import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.fairflow.internal.Team;
import org.fairflow.internal.shard.Cluster;
import org.fairflow.internal.shard.LocalCluster;
import org.fairflow.internal.shard.Round;
import org.fairflow.internal.shard.Shard;
import org.fairflow.internal.shard.Tally;
import org.fairflow.problem.Problem;

/**
 * Runs a method's work, and counts it: rounds where the flows are, and loops over the links here.
 */
final class Engine {
  final Journal journal;
  final Team team;
  final int links;
  private final Cluster cluster;

  Engine(Cluster cluster, Journal journal) {
    this.cluster = cluster;
    this.journal = journal;
    team = journal.team;
    links = cluster.links().links();
  }

  /** An engine for work outside any solve. */
  static Engine standalone(Problem problem) {
    var team = new Team(1);
    return new Engine(new LocalCluster(problem, team), new Journal(new Settings(), team, 1));
  }

  /** Runs a round that makes so many passes over R. */
  Tally run(double passes, Round round) {
    count(passes);
    return cluster.run(round);
  }

  /** Runs a round that reports nothing and does not touch R. */
  void update(Round round) {
    cluster.update(round);
  }

  void count(double passes) {
    journal.count(2 * passes * Math.max(1, isLocal() ? whole().routes().entries() : 1));
  }

  int shards() {
    return cluster.shards();
  }

  double capacity(int link) {
    return cluster.links().capacity(link);
  }

  /** A new array with a value for each link. */
  double[] perLink(IntToDoubleFunction value) {
    return tabulate(links, value);
  }

  /** A new array with a value for each flow on this machine. */
  double[] perFlow(IntToDoubleFunction value) {
    return tabulate(whole().to(), value);
  }

  boolean anyLink(IntPredicate test) {
    return any(links, test);
  }

  boolean anyFlow(IntPredicate test) {
    return any(whole().to(), test);
  }

  void copy(double[] source, double[] target) {
    team.forRange(
        target.length, (from, to) -> System.arraycopy(source, from, target, from, to - from));
  }

  boolean isLocal() {
    return cluster instanceof LocalCluster;
  }

  /** All the flows, for work that needs them on one machine. */
  Shard whole() {
    if (cluster instanceof LocalCluster local) {
      return local.whole();
    }
    throw new UnsupportedProblemException(
        "this method needs all flows on one machine; gabp, pcg and dual run distributed");
  }

  /** The same flows in so many shards, where they can be cut anew. */
  Engine split(int shards) {
    return cluster instanceof LocalCluster local ? new Engine(local.split(shards), journal) : this;
  }

  private double[] tabulate(int size, IntToDoubleFunction value) {
    double[] values = new double[size];
    team.forRange(
        size,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            values[i] = value.applyAsDouble(i);
          }
        });
    return values;
  }

  private boolean any(int size, IntPredicate test) {
    return team.max(
            size,
            (from, to) -> {
              for (int i = from; i < to; i++) {
                if (test.test(i)) {
                  return 1;
                }
              }
              return 0;
            })
        > 0;
  }
}
