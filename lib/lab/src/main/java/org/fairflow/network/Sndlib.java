package org.fairflow.network;

import static org.fairflow.io.internal.Cells.quote;

import java.io.IOException;
import org.fairflow.io.internal.Input;
import org.fairflow.network.NetworkFile.Edge;
import org.fairflow.network.NetworkFile.Site;

/** SNDlib's native and XML forms. Links are undirected; a pre-installed capacity of 0 is none. */
final class Sndlib {
  private final NetworkFile file;

  private Sndlib(NetworkFile file) {
    this.file = file;
    file.metric = "routing cost";
  }

  static void readXml(Element root, NetworkFile into) {
    Sndlib reader = new Sndlib(into);
    root.under("networkStructure", "nodes", "node").forEach(reader::node);
    root.under("networkStructure", "links", "link").forEach(reader::link);
    root.under("demands", "demand").forEach(reader::demand);
  }

  static void readNative(Input input, NetworkFile into) {
    Sndlib reader = new Sndlib(into);
    input.read(text -> reader.sections(new Tokens(text, input.path(), "()")));
  }

  private void node(Element node) {
    Element at = node.first("coordinates").orElse(node);
    addNode(node.place(), node.required("id").value(), at.value("x"), at.value("y"));
  }

  private void link(Element link) {
    double installed = link.first("preInstalledModule").map(Sndlib::capacity).orElse(0.0);
    double module =
        link.under("additionalModules", "addModule").mapToDouble(Sndlib::capacity).max().orElse(0);
    String[] ends = {link.required("source").value(), link.required("target").value()};
    addLink(link.place(), ends, installed, module, link.value("routingCost"));
  }

  private static double capacity(Element module) {
    Element capacity = module.required("capacity");
    return capacity.place().amount("capacity", capacity.value());
  }

  private void demand(Element demand) {
    Element amount = demand.required("demandValue");
    String from = demand.required("source").value();
    file.addDemand(amount.place(), from, demand.required("target").value(), amount.value());
  }

  private NetworkFile sections(Tokens tokens) throws IOException {
    if (tokens.take('?')) {
      tokens.skipLine();
    }
    while (tokens.hasNext()) {
      String section = tokens.word("the name of a section");
      tokens.expect('(');
      while (!tokens.take(')')) {
        String id = tokens.word("an entry of " + section + " or ')'");
        switch (section) {
          case "NODES" -> node(tokens, id);
          case "LINKS" -> link(tokens);
          case "DEMANDS" -> demand(tokens);
          case "META" -> tokens.skipLine(); // free text, in which brackets need not balance
          case "ADMISSIBLE_PATHS" -> skipPaths(tokens);
          default ->
              throw tokens.place().fault(quote(section) + " is no section of an SNDlib network");
        }
      }
    }
    return file;
  }

  /** {@code id [( x y )]} */
  private void node(Tokens tokens, String id) throws IOException {
    Place place = tokens.place();
    String[] at = tokens.take('(') ? pair(tokens, "a coordinate") : new String[] {"", ""};
    addNode(place, id, at[0], at[1]);
  }

  /** {@code id ( source target ) capacity cost routing-cost setup-cost ( {capacity cost}* )} */
  private void link(Tokens tokens) throws IOException {
    Place place = tokens.place();
    tokens.expect('(');
    String[] ends = pair(tokens, "a node");
    double installed = place.amount("capacity", tokens.word("the pre-installed capacity"));
    tokens.word("the capacity's cost");
    String cost = tokens.word("the routing cost");
    tokens.word("the setup cost");
    tokens.expect('(');
    double module = 0;
    while (!tokens.take(')')) {
      module = Math.max(module, place.amount("capacity", tokens.word("a module's capacity")));
      tokens.word("a module's cost");
    }
    addLink(place, ends, installed, module, cost);
  }

  /** {@code id ( source target ) routing-unit value max-path-length} */
  private void demand(Tokens tokens) throws IOException {
    Place place = tokens.place();
    tokens.expect('(');
    String[] ends = pair(tokens, "a node");
    tokens.word("the routing unit");
    file.addDemand(place, ends[0], ends[1], tokens.word("the demand"));
    tokens.word("the longest path");
  }

  /** {@code id ( {path ( link+ )}* )} */
  private static void skipPaths(Tokens tokens) throws IOException {
    tokens.expect('(');
    for (long depth = 1; depth > 0; ) {
      if (tokens.take('(')) {
        depth++;
      } else if (tokens.take(')')) {
        depth--;
      } else {
        tokens.word("')'");
      }
    }
  }

  private static String[] pair(Tokens tokens, String expected) throws IOException {
    String[] pair = {tokens.word(expected), tokens.word(expected)};
    tokens.expect(')');
    return pair;
  }

  private void addNode(Place place, String id, String x, String y) {
    file.addSite(place, new Site(id, id, Place.coordinate(x), Place.coordinate(y), true));
  }

  private void addLink(Place place, String[] ends, double installed, double module, String cost) {
    int from = file.end(place, ends[0]);
    int to = file.end(place, ends[1]);
    double length = file.length(place, cost.isEmpty() ? "0" : cost); // the XML omits a zero
    file.addEdge(place, new Edge(from, to, false, orNone(installed), orNone(module), length));
  }

  private static double orNone(double capacity) {
    return capacity > 0 ? capacity : Double.NaN;
  }
}
