package org.fairflow.bench;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fairflow.network.Networks;
import org.fairflow.problem.Instances;
import org.fairflow.problem.Problem;
import org.fairflow.solve.Solution;
import org.fairflow.solve.Solver;
import org.fairflow.solve.Status;

/** One measurement in a JVM of its own. It prints its figures as one line of JSON. */
public final class Worker {
  /** A solve is repeated until this long has been spent on it; the quickest is the warm time. */
  private static final double WARM_UP_SECONDS = 2;

  /** Code that runs once a solve is compiled, and the heap is grown, only after a few. */
  private static final int LEAST_REPEATS = 3;

  /** A longer solve is not repeated, as compilation is a small part of it. */
  private static final double LONG_SECONDS = 18;

  private static final Path PROCESS_STATUS = Path.of("/proc/self/status");

  private Worker() {}

  /**
   * Measures.
   *
   * @param args {@code export FAMILY SIZE FOLDER}, or {@code solve} or {@code resolve} followed by
   *     {@code FAMILY SIZE FOLDER METHOD TOLERANCE THREADS SECONDS}
   * @throws IOException if the folder cannot be written
   */
  public static void main(String[] args) throws IOException {
    Path folder = Path.of(args[3]);
    Map<String, Object> figures;
    try {
      Problem problem = problem(args[1], args[2]);
      figures =
          switch (args[0]) {
            case "export" -> export(problem, folder);
            case "solve" -> solve(solver(args), problem, folder);
            default -> resolve(solver(args), problem, folder);
          };
    } catch (OutOfMemoryError tooLarge) {
      figures = Map.of("status", "out of memory");
    }
    System.out.println(new ObjectMapper().writeValueAsString(figures));
  }

  /** The size is a number of flows, or the name of a backbone. */
  private static Problem problem(String family, String size) {
    return switch (family) {
      case "backbone" -> Networks.topoHub("backbone/" + size).problem();
      case "40% linear" -> Instances.random(Integer.parseInt(size)).linearShare(0.4).build();
      case "all linear" -> Instances.random(Integer.parseInt(size)).linearShare(1).build();
      default -> Instances.family(family, Integer.parseInt(size)).build();
    };
  }

  private static Solver solver(String[] args) {
    return Solver.named(args[4])
        .tolerance(Double.parseDouble(args[5]))
        .threads(Integer.parseInt(args[6]))
        .timeLimit(Duration.ofMillis((long) (1000 * Double.parseDouble(args[7]))));
  }

  private static Map<String, Object> export(Problem problem, Path folder) throws IOException {
    double pair = new Pair(problem.routes()).seconds();
    Exchange.write(problem, folder);
    return Map.of("flows", problem.flows(), "links", problem.links(), "pair_seconds", pair);
  }

  private static Map<String, Object> solve(Solver solver, Problem problem, Path folder)
      throws IOException {
    long started = System.nanoTime();
    Solution first = solver.solve(problem);
    double cold = since(started);
    Map<String, Object> figures = describe(first);
    figures.put("peak_mb", peakMegabytes());
    double best = cold;
    if (cold < LONG_SECONDS && first.status() == Status.OPTIMAL) {
      for (int repeats = 0;
          repeats < LEAST_REPEATS || since(started) < WARM_UP_SECONDS + cold;
          repeats++) {
        long again = System.nanoTime();
        solver.solve(problem);
        best = Math.min(best, since(again));
      }
    }
    figures.put("cold_seconds", cold);
    figures.put("seconds", best);
    Exchange.write(first, folder);
    return figures;
  }

  /** Changes 1% of the capacities by 10%, up or down, and solves that afresh and from before. */
  private static Map<String, Object> resolve(Solver solver, Problem problem, Path folder)
      throws IOException {
    var random = new Random(1);
    var links = IntStream.range(0, problem.links()).boxed().collect(Collectors.toList());
    Collections.shuffle(links, random);
    Map<Integer, Double> factors = new HashMap<>();
    for (int link : links.subList(0, problem.links() / 100)) {
      factors.put(link, random.nextBoolean() ? 1.1 : 0.9);
    }
    Problem changed =
        problem.withCapacities(i -> problem.capacity(i) * factors.getOrDefault(i, 1.0));
    Solution warm = solver.solve(problem).resolve(changed);
    Map<String, Object> figures = describe(warm);
    figures.put("fresh_passes", solver.solve(changed).passes());
    figures.put("flows", changed.flows());
    figures.put("links", changed.links());
    Exchange.write(changed, folder);
    Exchange.write(warm, folder);
    return figures;
  }

  private static Map<String, Object> describe(Solution solution) {
    Map<String, Object> figures = new HashMap<>();
    figures.put("status", solution.status().name().toLowerCase(Locale.ROOT).replace('_', ' '));
    figures.put("passes", solution.passes());
    return figures;
  }

  /** The process's peak resident memory, or null where the system does not tell. */
  private static Double peakMegabytes() throws IOException {
    if (!Files.exists(PROCESS_STATUS)) {
      return null;
    }
    return Files.readAllLines(PROCESS_STATUS).stream()
        .filter(line -> line.startsWith("VmHWM:"))
        .map(line -> Long.parseLong(line.replaceAll("\\D", "")) * 1024 / 1e6)
        .findFirst()
        .orElse(null);
  }

  private static double since(long started) {
    return (System.nanoTime() - started) * 1e-9;
  }
}
