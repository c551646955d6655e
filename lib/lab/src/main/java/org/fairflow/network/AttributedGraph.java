package org.fairflow.network;

import java.util.List;
import java.util.stream.Stream;
import org.fairflow.io.internal.Quantity;
import org.fairflow.io.internal.RateUnit;

/** What the attributes of nodes and edges mean in GML, GraphML and node-link JSON alike. */
final class AttributedGraph {
  private static final String[] CAPACITIES = {"LinkSpeedRaw", "capacity", "bandwidth", "bw"};
  private static final String[] METRICS = {
    "weight", "cost", "metric", "dist", "distance", "length", "delay", "latency"
  };

  /** An edge whose ends are ids. */
  record Edge(String from, String to, boolean directed, Element attributes) {
    static Edge of(Element ends, Element attributes, boolean directed) {
      String from = ends.required("source").value();
      return new Edge(from, ends.required("target").value(), directed, attributes);
    }

    boolean hasNumber(String key) {
      Double value = Place.parse(attributes.value(key));
      return value != null && !value.isNaN();
    }
  }

  private final NetworkFile file;
  private int speedsFromLabels;

  AttributedGraph(NetworkFile file, Element graph) {
    this.file = file;
    String name = graph.value("name", "label");
    file.name = name.isBlank() ? file.name : name;
  }

  /** The document's first graph, with a warning if there are more. */
  static Element only(Element document, NetworkFile file) {
    long graphs = document.all("graph").count();
    if (graphs > 1) {
      file.warnings.add("only the first of " + Words.count(graphs, "graph") + " is read");
    }
    return document.required("graph");
  }

  void addNode(String id, Element node) {
    List<String> xy = position(node);
    double x = Place.coordinate(xy.get(0));
    double y = Place.coordinate(xy.get(1));
    file.addSite(node.place(), new NetworkFile.Site(id, node.value("name", "label"), x, y, true));
  }

  private static List<String> position(Element node) {
    if (node.first("longitude", "lon", "lng").isPresent()) {
      return List.of(node.value("longitude", "lon", "lng"), node.value("latitude", "lat"));
    }
    // A list in JSON, a repeated key in GML, text such as "(1, 2)" anywhere.
    List<String> pos =
        node.all("pos")
            .flatMap(part -> Stream.of(part.value().split("[\\s,()\\[\\]!]+")))
            .filter(word -> !word.isEmpty())
            .toList();
    Element drawn = node.first("x").isPresent() ? node : node.first("graphics").orElse(node);
    return pos.size() >= 2 ? pos : List.of(drawn.value("x"), drawn.value("y"));
  }

  void addEdges(List<Edge> edges) {
    file.metric =
        Stream.of(METRICS)
            .filter(key -> edges.stream().anyMatch(edge -> edge.hasNumber(key)))
            .findFirst()
            .orElse(METRICS[0]);
    for (Edge edge : edges) {
      Place place = edge.attributes().place();
      int from = file.end(place, edge.from());
      int to = file.end(place, edge.to());
      double length =
          edge.attributes()
              .first(file.metric)
              .map(e -> file.length(e.place(), e.value()))
              .orElse(Double.NaN);
      double capacity = from == to ? Double.NaN : capacity(edge.attributes());
      file.addEdge(
          place, new NetworkFile.Edge(from, to, edge.directed(), capacity, Double.NaN, length));
    }
    if (speedsFromLabels > 0) {
      file.warnings.add(
          "no capacity is given for "
              + Words.count(speedsFromLabels, "edge")
              + " but a label names the speed, which is taken in bit/s");
    }
  }

  private double capacity(Element edge) {
    double stated = edge.first(CAPACITIES).map(AttributedGraph::statedCapacity).orElse(Double.NaN);
    if (!Double.isNaN(stated)) {
      return stated;
    }
    double labelled = LinkSpeed.inLabel(edge.value("LinkLabel", "LinkType"));
    speedsFromLabels += Double.isNaN(labelled) ? 0 : 1;
    return labelled;
  }

  private static double statedCapacity(Element capacity) {
    return Quantity.parse(capacity.value())
        .filter(rate -> rate.unit() != null && !rate.isAmbiguous() && rate.value() >= 0)
        .map(rate -> rate.unit().convert(rate.value(), RateUnit.BITS))
        .orElseGet(() -> capacity.place().amount("capacity", capacity.value()));
  }
}
