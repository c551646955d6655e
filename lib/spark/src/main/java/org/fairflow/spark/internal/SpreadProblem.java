package org.fairflow.spark.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import org.fairflow.problem.Generator;
import org.fairflow.problem.Problem;

/**
 * A problem whose links are here and whose flows are on the executors, in order and one {@link
 * Part} a partition. A part that is lost is made again from its source.
 */
public final class SpreadProblem {
  final Session session;
  final Problem links;
  final JavaRDD<Part> parts;
  private final Runnable free;

  SpreadProblem(Session session, Problem links, JavaRDD<Part> parts, Runnable free) {
    this.session = session;
    this.links = links;
    this.parts = parts;
    this.free = free;
  }

  /** Has each executor generate its own flows. */
  public static SpreadProblem generate(Session session, Generator generator, int count) {
    int flows = generator.flows();
    List<Integer> indices = IntStream.range(0, count).boxed().toList();
    JavaRDD<Part> parts =
        session.attempt(
            () ->
                session
                    .context()
                    .parallelize(indices, count)
                    .map(
                        index -> {
                          int from = cut(flows, index, count);
                          int to = cut(flows, index + 1, count);
                          return Part.numbered(generator.slice(from, to), from);
                        }));
    Runnable free = () -> parts.unpersist(false);
    return new SpreadProblem(session, generator.slice(0, 0), load(session, parts, free), free);
  }

  /** Sends each executor its flows. They go as broadcasts, since a task's own data is resent. */
  public static SpreadProblem scatter(Session session, Problem problem, int count) {
    List<Broadcast<Part>> slices = new ArrayList<>();
    JavaRDD<Part> parts =
        session.attempt(
            () -> {
              for (int index = 0; index < count; index++) {
                int from = cut(problem.flows(), index, count);
                int to = cut(problem.flows(), index + 1, count);
                Problem slice = Part.select(problem, IntStream.range(from, to));
                slices.add(session.context().broadcast(Part.numbered(slice, from)));
              }
              return session.context().parallelize(slices, count).map(Broadcast::value);
            });
    Runnable free =
        () -> {
          parts.unpersist(false);
          slices.forEach(Broadcast::destroy);
        };
    return new SpreadProblem(session, problem, load(session, parts, free), free);
  }

  /** Frees the executors' memory. */
  void close() {
    session.release(free);
  }

  /** Makes the parts now, so that loading is no part of the solve's time. */
  private static JavaRDD<Part> load(Session session, JavaRDD<Part> parts, Runnable free) {
    try {
      session.attempt(() -> parts.persist(StorageLevel.MEMORY_AND_DISK()).count());
      return parts;
    } catch (RuntimeException e) {
      session.release(free);
      throw e;
    }
  }

  private static int cut(int flows, int index, int count) {
    return (int) ((long) flows * index / count);
  }
}
