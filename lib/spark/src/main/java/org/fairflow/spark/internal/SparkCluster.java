package org.fairflow.spark.internal;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.fairflow.internal.shard.Cluster;
import org.fairflow.internal.shard.Round;
import org.fairflow.internal.shard.Tally;
import org.fairflow.problem.Problem;
import scala.Function2;
import scala.Tuple2;
import scala.collection.Iterator;
import scala.reflect.ClassTag;

/** Runs each round as one Spark job: link values go out, and link totals come back. */
final class SparkCluster implements Cluster {
  /** No machine merges more tallies than this; more partitions merge in a tree. */
  private static final int FAN_IN = 16;

  private static final ClassTag<Tally> TALLIES = ClassTag.apply(Tally.class);

  private final SpreadProblem problem;
  private final Lineage lineage;
  private final int shards;
  private final List<byte[]> deferred = new ArrayList<>();
  private long rounds;
  private long bytes;

  /** In place of collect, whose lambdas have Spark parse its own bytecode in every round. */
  private record Fetch() implements Function2<TaskContext, Iterator<Tally>, Tally>, Serializable {
    @Override
    public Tally apply(TaskContext task, Iterator<Tally> one) {
      return one.toList().head();
    }
  }

  SparkCluster(SpreadProblem problem) {
    this.problem = problem;
    shards = problem.parts.getNumPartitions();
    lineage = problem.session.finish(() -> new Lineage(problem.session.context(), problem.parts));
  }

  @Override
  public Problem links() {
    return problem.links;
  }

  @Override
  public int shards() {
    return shards;
  }

  @Override
  public void update(Round round) {
    deferred.add(State.freeze(round));
  }

  @Override
  public Tally run(Round round) {
    update(round);
    byte[][] batch = deferred.toArray(byte[][]::new);
    deferred.clear();
    Tally total =
        problem.session.finish(
            () -> lineage.advance(batch, states -> merge(states.map(State::tally))));
    long sent = Arrays.stream(batch).mapToLong(frozen -> frozen.length).sum();
    rounds++;
    bytes += shards * (sent + (long) Double.BYTES * total.links().length);
    return total;
  }

  JavaRDD<State> states() {
    return lineage.current();
  }

  long rounds() {
    return rounds;
  }

  long bytes() {
    return bytes;
  }

  void close() {
    problem.session.release(lineage::free);
  }

  /** Adds the tallies up in the partitions' order, which Spark's own reductions do not keep. */
  static Tally merge(JavaRDD<Tally> oneEach) {
    JavaRDD<Tally> tallies = oneEach;
    boolean shuffled = tallies.getNumPartitions() > FAN_IN;
    while (tallies.getNumPartitions() > FAN_IN) {
      tallies = mergeNeighbours(tallies);
    }
    var each = (Tally[]) tallies.context().runJob(tallies.rdd(), new Fetch(), TALLIES);
    Tally total = Arrays.stream(each).reduce(Tally::add).orElseThrow();
    if (shuffled) {
      tallies.rdd().cleanShuffleDependencies(false);
    }
    return total;
  }

  private static JavaRDD<Tally> mergeNeighbours(JavaRDD<Tally> tallies) {
    int groups = (tallies.getNumPartitions() + FAN_IN - 1) / FAN_IN;
    JavaRDD<Tuple2<Integer, Tuple2<Integer, Tally>>> addressed =
        tallies.mapPartitionsWithIndex(
            (index, one) ->
                List.of(new Tuple2<>(index / FAN_IN, new Tuple2<>(index, one.next()))).iterator(),
            false);
    return JavaPairRDD.fromJavaRDD(addressed)
        .groupByKey(groups)
        .map(
            group -> {
              var inOrder = new TreeMap<Integer, Tally>();
              group._2().forEach(member -> inOrder.put(member._1(), member._2()));
              return inOrder.values().stream().reduce(Tally::add).orElseThrow();
            });
  }
}
