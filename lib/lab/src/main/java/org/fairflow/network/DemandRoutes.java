package org.fairflow.network;

import static org.fairflow.io.internal.Cells.quote;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fairflow.network.NetworkFile.Demand;

/** Finds the ends of demands in a network, routes them, and accounts for those left out. */
final class DemandRoutes {
  private final Choices choices;
  private final NetworkFile file;
  private final ShortestPaths paths;
  private final Consumer<String> warn;
  private final Map<String, Integer> nodeByName = new HashMap<>();
  private final int[] sources;
  private final int[] targets;

  DemandRoutes(Graph graph, Choices choices, ShortestPaths paths, Consumer<String> warn) {
    this.choices = choices;
    this.file = choices.demands;
    this.paths = paths;
    this.warn = warn;
    graph.nodes().forEach(node -> nodeByName.put(node.name(), nodeByName.size()));
    sources = file.demands.stream().mapToInt(demand -> node(demand.from(), demand)).toArray();
    targets = file.demands.stream().mapToInt(demand -> node(demand.to(), demand)).toArray();
  }

  /** The route of each demand; null if it has none or is not in the sample. */
  int[][] find() {
    int[] known = IntStream.range(0, sources.length).filter(this::isKnown).toArray();
    int[][] routes = new int[sources.length][];
    boolean keepAll = choices.sample.size() >= known.length;
    boolean[] hasRoute = new boolean[sources.length];
    searchFor(
        known,
        d -> {
          hasRoute[d] = paths.hops(targets[d]) > 0;
          routes[d] = keepAll && hasRoute[d] ? paths.route(targets[d]) : null;
        });
    int[] routable = Arrays.stream(known).filter(d -> hasRoute[d]).toArray();
    reportLeftOut(known.length, routable.length);
    if (!keepAll) {
      int[] kept = choices.sample.of(routable.length).mapToInt(k -> routable[(int) k]).toArray();
      searchFor(kept, d -> routes[d] = paths.route(targets[d]));
    }
    return routes;
  }

  /** Visits each demand while the paths are those from its source, with one search a source. */
  private void searchFor(int[] demands, IntConsumer visitor) {
    int[] keys = Arrays.stream(demands).map(d -> sources[d]).toArray();
    int source = -1;
    for (int k : ShortestPaths.group(keys, new int[nodeByName.size() + 1])) {
      if (keys[k] != source) {
        source = keys[k];
        paths.search(source);
      }
      visitor.accept(demands[k]);
    }
  }

  /** The node with this id or else this name; -1 where the format allows there to be none. */
  private int node(String end, Demand demand) {
    int byId = choices.file.find(end);
    int node = byId >= 0 ? byId : nodeByName.getOrDefault(end, -1);
    if (node < 0 && !choices.file.nodesAreImplied) {
      throw file.at(demand.line())
          .fault("the demand's node " + quote(end) + " is not in " + choices.file.path);
    }
    return node;
  }

  private boolean isKnown(int demand) {
    return sources[demand] >= 0 && targets[demand] >= 0;
  }

  private void reportLeftOut(int known, int routable) {
    int[] counts = {file.zeroDemands, file.selfDemands, sources.length - routable};
    List<String> kinds = List.of(" zero", " from a node to itself", " unroutable");
    String why =
        IntStream.range(0, counts.length)
            .filter(k -> counts[k] > 0)
            .mapToObj(k -> Words.number(counts[k]) + kinds.get(k))
            .collect(Collectors.joining(", "));
    if (known < sources.length) {
      int first = IntStream.range(0, sources.length).filter(d -> !isKnown(d)).min().orElseThrow();
      String where = file.path + ", line " + file.demands.get(first).line();
      why +=
          " ("
              + Words.number(sources.length - known)
              + " at a node that the network lacks, first in "
              + where
              + ")";
    }
    if (routable == 0) {
      throw file.at(0).fault("no demand gives a flow: " + why);
    } else if (!why.isEmpty()) {
      warn.accept("left out " + Words.count(Arrays.stream(counts).sum(), "demand") + ": " + why);
    }
  }
}
