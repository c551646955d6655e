package org.fairflow.network;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.fairflow.network.Network.Link;
import org.fairflow.network.Network.Node;
import org.fairflow.network.NetworkFile.Edge;
import org.fairflow.network.NetworkFile.Site;

/** Named nodes and directed links, with the edge of the file that each link came from. */
record Graph(String name, List<Node> nodes, List<Link> links, List<Edge> edges) {
  static Graph of(NetworkFile file) {
    List<Node> nodes = nodes(file.sites);
    List<Link> links = new ArrayList<>();
    List<Edge> edges = new ArrayList<>();
    Names names = new Names();
    long n = nodes.size();
    Map<Long, Integer> unmatched = new HashMap<>();
    file.edges.stream()
        .filter(edge -> !edge.directed())
        .forEach(edge -> unmatched.merge(edge.from() * n + edge.to(), 1, Integer::sum));
    for (Edge edge : file.edges) {
      if (edge.from() != edge.to()) {
        links.add(link(nodes, edge.from(), edge.to(), names));
        edges.add(edge);
        // Each listing of the opposite direction stands in for one link back.
        if (!edge.directed()
            && unmatched.merge(edge.to() * n + edge.from(), -1, Integer::sum) < 0) {
          links.add(link(nodes, edge.to(), edge.from(), names));
          edges.add(edge);
        }
      }
    }
    return new Graph(Names.clean(file.name), nodes, List.copyOf(links), edges);
  }

  /** This graph with new coordinates for the nodes at these indices. */
  Graph placed(Map<Integer, double[]> coordinates) {
    List<Node> placed = new ArrayList<>(nodes);
    coordinates.forEach((k, xy) -> placed.set(k, new Node(nodes.get(k).name(), xy[0], xy[1])));
    return new Graph(name, List.copyOf(placed), links, edges);
  }

  private static List<Node> nodes(List<Site> sites) {
    List<String> names = Names.ofNodes(sites);
    boolean placeholders = sites.stream().allMatch(site -> site.x() == 0 && site.y() == 0);
    return IntStream.range(0, sites.size())
        .mapToObj(k -> new Node(names.get(k), sites.get(k).x(), sites.get(k).y()))
        .map(n -> n.isPlaced() && !placeholders ? n : new Node(n.name(), Double.NaN, Double.NaN))
        .toList();
  }

  private static Link link(List<Node> nodes, int from, int to, Names names) {
    return new Link(names.unique(nodes.get(from).name() + "->" + nodes.get(to).name()), from, to);
  }
}
