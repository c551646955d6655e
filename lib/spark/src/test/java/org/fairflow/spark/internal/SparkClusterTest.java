package org.fairflow.spark.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.fairflow.internal.shard.Shard;
import org.fairflow.internal.shard.Slot;
import org.fairflow.internal.shard.Tally;
import org.fairflow.problem.Instances;
import org.junit.jupiter.api.Test;

class SparkClusterTest {
  /** Two threads, and two attempts at each task. */
  private final Session session = Session.on("local[2,2]");

  private SpreadProblem problem(int partitions) {
    return SpreadProblem.generate(session, Instances.random(100), partitions);
  }

  private static Tally count(Shard shard, double by) {
    return Tally.ofSums(shard.get(Slot.EXCESS)[0] += by);
  }

  @Test
  void aTaskThatFailsAfterItsWorkDoesNotApplyItTwice() {
    var cluster = new SparkCluster(problem(3));
    cluster.run(shard -> count(shard, 1));
    Tally total =
        cluster.run(
            shard -> {
              Tally counted = count(shard, 10);
              if (TaskContext.get().attemptNumber() == 0) {
                throw new IllegalStateException("the first attempt fails");
              }
              return counted;
            });
    assertThat(total.sum(0)).isEqualTo(3 * 11);
  }

  @Test
  void anUpdateWaitsForTheNextRoundWithItsValuesAsTheyWere() {
    var cluster = new SparkCluster(problem(2));
    double[] changing = {1};
    cluster.update(shard -> count(shard, changing[0]));
    changing[0] = 10;
    assertThat(cluster.run(shard -> count(shard, changing[0])).sum(0)).isEqualTo(2 * 11);
    assertThat(cluster.rounds()).isEqualTo(1);
  }

  @Test
  void talliesAreAddedInTheirOrderHoweverTheyArrive() {
    double[] terms = IntStream.range(0, 20).mapToDouble(k -> Math.pow(-7.3, k * 5 % 20)).toArray();
    double[] groups = new double[2];
    IntStream.range(0, 20).forEach(k -> groups[k / 16] += terms[k]);
    Tally total =
        new SparkCluster(problem(20))
            .run(shard -> Tally.ofLinks(new double[] {terms[TaskContext.getPartitionId()]}, 1));
    assertThat(total.links()).containsExactly(groups[0] + groups[1]);
    assertThat(total.sum(0)).isEqualTo(20);
  }

  @Test
  void lineageStaysShortAndOldStateIsFreed() {
    JavaSparkContext context = session.context();
    SpreadProblem problem = problem(1);
    var cluster = new SparkCluster(problem);
    int rounds = 2 * Lineage.ROUNDS_BETWEEN_CHECKPOINTS + 3;
    IntStream.range(1, rounds).forEach(round -> cluster.run(shard -> count(shard, 1)));
    assertThat(cluster.run(shard -> count(shard, 1)).sum(0)).isEqualTo(rounds);
    assertThat(cluster.states().toDebugString().lines()).hasSizeLessThan(10);
    assertThat(context.getPersistentRDDs().keySet())
        .filteredOn(id -> id >= problem.parts.id())
        .hasSize(3); // the flows, the checkpoint and the current state
    cluster.close();
    problem.close();
    assertThat(context.getPersistentRDDs().keySet()).noneMatch(id -> id >= problem.parts.id());
  }

  @Test
  void aSecondInterruptAbandonsWorkThatHangs() {
    Thread caller = Thread.currentThread();
    caller.interrupt();
    assertThatThrownBy(
            () ->
                session.finish(
                    () -> {
                      while (caller.getState() != Thread.State.TIMED_WAITING) {
                        Thread.onSpinWait();
                      }
                      caller.interrupt();
                      new CountDownLatch(1).await();
                      return null;
                    }))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  void aLocalMasterHasNoPageAndListensOnLoopbackOnly() {
    assertThat(session.context().sc().uiWebUrl().isEmpty()).isTrue();
    assertThat(session.context().env().rpcEnv().address().host()).isEqualTo("127.0.0.1");
  }
}
