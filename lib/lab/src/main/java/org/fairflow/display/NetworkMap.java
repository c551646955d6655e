package org.fairflow.display;

import static org.knowm.xchart.XYSeries.XYSeriesRenderStyle.Line;
import static org.knowm.xchart.XYSeries.XYSeriesRenderStyle.Scatter;

import java.awt.Color;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.fairflow.network.Network;
import org.fairflow.network.Network.Link;
import org.fairflow.network.Network.Node;
import org.jgrapht.Graph;
import org.jgrapht.alg.drawing.IndexedFRLayoutAlgorithm2D;
import org.jgrapht.alg.drawing.model.Box2D;
import org.jgrapht.alg.drawing.model.MapLayoutModel2D;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.Pseudograph;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** Places the nodes of a network on the page and draws its links. */
final class NetworkMap {
  private static final int SHADES = 20;
  private static final int MOST_NAMED_NODES = 80;
  private static final int MOST_DRAWN_NODES = 300;

  private final List<Node> nodes;
  private final List<Link> links;
  private final double[] x;
  private final double[] y;
  private final Figure figure = new Figure("", "");

  /** Lines are thinner where there are many. */
  private final double weight;

  NetworkMap(Network network) {
    nodes = network.nodes();
    links = network.links();
    x = nodes.stream().mapToDouble(Node::x).toArray();
    y = nodes.stream().mapToDouble(Node::y).toArray();
    weight = Math.max(0.3, Math.min(1, Math.sqrt(200.0 / links.size())));
    if (2 * nodes.stream().filter(Node::isPlaced).count() < nodes.size()) {
      layOutByForces();
    } else {
      placeAmongNeighbours();
      // A degree of longitude is shorter by the cosine of the latitude.
      double middle = Math.toRadians(Arrays.stream(y).average().orElse(0));
      double shrink = network.isGeographic() ? Math.max(0.2, Math.cos(middle)) : 1;
      Arrays.setAll(x, v -> x[v] * shrink);
    }
    figure.isMap = true;
    figure.getStyler().setLegendVisible(false);
    double shape = span(y) / span(x);
    figure.size(3.5, Double.isNaN(shape) ? 1.6 : Math.max(1.6, Math.min(3.8, 3 * shape)));
  }

  Figure plain() {
    lines(i -> true, 0, Style.FAINT).setLineStyle(Style.stroke(1.2 * weight));
    return withNodes(i -> 1);
  }

  /** A link that is down has a utilization of NaN. */
  Figure coloured(double[] utilization, double[] prices) {
    double aside = Math.max(span(x), span(y)) * 0.003 * weight;
    for (int shade = 0; shade <= SHADES; shade++) {
      int wanted = shade;
      double share = (double) shade / SHADES;
      lines(i -> Math.rint(utilization[i] * SHADES) == wanted, aside, Style.ramp(share))
          .setLineStyle(Style.stroke(weight * (1.2 + 0.9 * share)));
    }
    lines(i -> Double.isNaN(utilization[i]), aside, new Color(0xD55E00)).setLineStyle(Style.DASHED);
    Scale unit = Scale.covering(DoubleStream.empty(), 0.0, 1.0, false, 5);
    figure.colorBar = new Figure.ColorBar("utilization", unit);
    return withNodes(i -> prices[i]);
  }

  /** The chosen links, each moved a little to the right of its direction. */
  private XYSeries lines(IntPredicate chosen, double aside, Color color) {
    Outline lines = new Outline();
    for (int i : IntStream.range(0, links.size()).filter(chosen).toArray()) {
      int from = links.get(i).from();
      int to = links.get(i).to();
      double heading = Math.atan2(y[to] - y[from], x[to] - x[from]);
      double dx = aside * Math.sin(heading);
      double dy = -aside * Math.cos(heading);
      lines.to(x[from] + dx, y[from] + dy).to(x[to] + dx, y[to] + dy).lift();
    }
    return figure.decorate(lines.x(), lines.y(), color, Line);
  }

  /** Where names compete for room, the nodes whose links matter most come first. */
  private Figure withNodes(IntToDoubleFunction importance) {
    XYSeries dots = figure.decorate(x, y, Style.INK, Scatter);
    if (nodes.size() <= MOST_DRAWN_NODES) {
      dots.setMarker(SeriesMarkers.CIRCLE);
    }
    if (nodes.size() <= MOST_NAMED_NODES) {
      double[] total = new double[nodes.size()];
      for (int i = 0; i < links.size(); i++) {
        total[links.get(i).from()] += importance.applyAsDouble(i);
        total[links.get(i).to()] += importance.applyAsDouble(i);
      }
      IntStream.range(0, nodes.size())
          .boxed()
          .sorted(Comparator.comparingDouble(v -> -total[v]))
          .forEach(v -> figure.notes.add(name(v)));
    }
    return figure;
  }

  private Figure.Note name(int node) {
    String name = Lettering.fit(nodes.get(node).name(), Lettering.TINY, 110);
    return new Figure.Note(name, x[node], y[node], 0, Style.INK);
  }

  /** Each node without coordinates moves to the mean of itself and its neighbours, repeatedly. */
  private void placeAmongNeighbours() {
    for (double[] at : List.of(x, y)) {
      double middle = Arrays.stream(at).filter(Double::isFinite).average().orElse(0);
      Arrays.setAll(at, v -> nodes.get(v).isPlaced() ? at[v] : middle);
      for (int round = 0; round < 30; round++) {
        double[] sum = at.clone();
        int[] neighbours = new int[at.length];
        for (Link link : links) {
          sum[link.from()] += at[link.to()];
          sum[link.to()] += at[link.from()];
          neighbours[link.from()]++;
          neighbours[link.to()]++;
        }
        Arrays.setAll(at, v -> nodes.get(v).isPlaced() ? at[v] : sum[v] / (1 + neighbours[v]));
      }
    }
  }

  /** Fruchterman and Reingold's layout, for networks that come without coordinates. */
  private void layOutByForces() {
    Graph<Integer, DefaultEdge> graph = new Pseudograph<>(DefaultEdge.class);
    IntStream.range(0, nodes.size()).forEach(graph::addVertex);
    links.stream().filter(l -> l.from() != l.to()).forEach(l -> graph.addEdge(l.from(), l.to()));
    var model = new MapLayoutModel2D<Integer>(Box2D.of(1000, 750));
    new IndexedFRLayoutAlgorithm2D<Integer, DefaultEdge>(200, 0.5, 0.4, new Random(1))
        .layout(graph, model);
    Arrays.setAll(x, v -> model.get(v).getX());
    Arrays.setAll(y, v -> model.get(v).getY());
  }

  private static double span(double[] values) {
    return Arrays.stream(values).max().orElse(0) - Arrays.stream(values).min().orElse(0);
  }
}
