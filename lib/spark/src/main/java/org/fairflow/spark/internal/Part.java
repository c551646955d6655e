package org.fairflow.spark.internal;

import java.io.Serializable;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.fairflow.problem.Problem;
import org.fairflow.problem.ProblemBuilder;

/**
 * One partition's flows. Their problem has all links and no names, which keeps strings out of the
 * checkpoints.
 */
record Part(Problem problem, Names names) implements Serializable {
  /** A flow's name, by its index in the partition. */
  interface Names extends IntFunction<String>, Serializable {}

  /** Flows with default names, of which the first has this index in the whole problem. */
  static Part numbered(Problem problem, int first) {
    return new Part(problem, flow -> "F" + (first + flow));
  }

  /** All of a problem's links and some of its flows, with no names. */
  static Problem select(Problem source, IntStream flows) {
    ProblemBuilder builder = Problem.builder();
    for (int i = 0; i < source.links(); i++) {
      builder.link(source.capacity(i));
    }
    flows.forEach(
        j ->
            builder
                .flow(source.routes().route(j))
                .utility(source.utility(j))
                .weight(source.weight(j))
                .minRate(source.minRate(j))
                .maxRate(source.maxRate(j)));
    return builder.build();
  }
}
