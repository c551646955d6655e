package org.fairflow.network;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.fairflow.network.AttributedGraph.Edge;

/** NetworkX's node-link JSON, with TopoHub's demands; also its adjacency JSON. */
final class NodeLink {
  private NodeLink() {}

  static void read(Element root, NetworkFile into) {
    List<Element> nodes =
        root.first("nodes")
            .orElseThrow(() -> into.at(0).fault("this JSON is not node-link: it has no 'nodes'"))
            .children();
    AttributedGraph attributed = new AttributedGraph(into, root.first("graph").orElse(root));
    for (Element node : nodes) {
      String position = node.name().isEmpty() ? Integer.toString(into.sites.size()) : node.name();
      attributed.addNode(node.text() != null ? node.text() : idOr(node, position), node);
    }
    attributed.addEdges(edges(root, into));
    for (Element source :
        root.under("graph", "demands").flatMap(d -> d.children().stream()).toList()) {
      if (source.name().isEmpty() || source.text() != null) {
        throw source.place().fault("demands must have the form {source: {target: amount}}");
      }
      for (Element target : source.children()) {
        into.addDemand(target.place(), source.name(), target.name(), target.value());
      }
    }
  }

  private static String idOr(Element node, String position) {
    return node.first("id").map(Element::value).orElse(position);
  }

  private static List<Edge> edges(Element root, NetworkFile file) {
    boolean directed = root.isTrue("directed");
    List<Edge> edges = new ArrayList<>();
    Element list =
        root.first("edges", "links", "adjacency")
            .orElseThrow(() -> file.at(0).fault("this JSON has no 'edges' or 'links'"));
    if (!list.name().equals("adjacency")) {
      list.children().forEach(edge -> edges.add(Edge.of(edge, edge, directed)));
      return withIds(edges, file);
    }
    if (list.children().size() != file.sites.size()) {
      throw list.place().fault("'adjacency' must have one list for each node");
    }
    for (int node = 0; node < file.sites.size(); node++) {
      for (Element edge : list.children().get(node).children()) {
        edges.add(new Edge(file.sites.get(node).id(), edge.required("id").value(), directed, edge));
      }
    }
    return edges;
  }

  /** D3 and NetworkX 1 give an edge's ends by position; D3 also by name. Neither is then an id. */
  private static List<Edge> withIds(List<Edge> edges, NetworkFile file) {
    if (edges.stream().anyMatch(edge -> file.find(edge.from()) >= 0 || file.find(edge.to()) >= 0)) {
      return edges;
    }
    Map<String, String> ids = new HashMap<>();
    for (int node = 0; node < file.sites.size(); node++) {
      NetworkFile.Site site = file.sites.get(node);
      ids.put(Integer.toString(node), site.id());
      ids.putIfAbsent(site.label(), site.id());
    }
    UnaryOperator<String> id = end -> ids.getOrDefault(end, end);
    return edges.stream()
        .map(e -> new Edge(id.apply(e.from()), id.apply(e.to()), e.directed(), e.attributes()))
        .toList();
  }
}
