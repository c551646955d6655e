package org.fairflow.network;

import static org.fairflow.io.internal.Cells.quote;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.fairflow.io.InputException;

/** What a file states, whatever its format. A reader fills it in; after that it does not change. */
final class NetworkFile {
  /** A node. One that is not {@code through} may only start or end a route. */
  record Site(String id, String label, double x, double y, boolean through) {}

  /** An edge. Its capacity, largest SNDlib module and length are NaN where the file has none. */
  record Edge(int from, int to, boolean directed, double capacity, double module, double length) {}

  /** A positive demand. Its ends are looked up later, as they may be in another file. */
  record Demand(String from, String to, double amount, int line) {}

  final Path path;
  final List<Site> sites = new ArrayList<>();
  final List<Edge> edges = new ArrayList<>();
  final List<Demand> demands = new ArrayList<>();
  final List<String> warnings = new ArrayList<>();
  String name;
  String metric;
  int zeroDemands;
  int selfDemands;

  /** Whether only links name the nodes, so that a demand may rightly name an unknown one. */
  boolean nodesAreImplied;

  /** The first unusable length, which is no fault when routing by hops. */
  InputException badLength;

  private final Map<String, Integer> siteById = new HashMap<>();

  NetworkFile(Path path) {
    this.path = path;
    this.name =
        String.valueOf(path.getFileName()).replaceFirst("(?<=.)(_net)?\\.\\w+(\\.gz)?$", "");
  }

  Place at(int line) {
    return new Place(path, line);
  }

  void addSite(Place place, Site site) {
    Limits.check(place, sites.size() + 1L, Limits.NODES, "node");
    if (siteById.putIfAbsent(site.id(), sites.size()) != null) {
      throw place.fault("a second node has the id " + quote(site.id()));
    }
    sites.add(site);
  }

  /** The index of the node with this id, or -1. */
  int find(String id) {
    return siteById.getOrDefault(id, -1);
  }

  /** The index of the node at which an edge ends. */
  int end(Place place, String id) {
    int site = find(id);
    if (site < 0) {
      throw place.fault("the link ends at " + quote(id) + ", which is not among the nodes");
    }
    return site;
  }

  double length(Place place, String text) {
    try {
      return place.amount(metric, text);
    } catch (InputException e) {
      if (badLength == null) {
        badLength = place.fault(e.reason() + "; --hops (withHopRouting in Java) routes without it");
      }
      return Double.NaN;
    }
  }

  void addEdge(Place place, Edge edge) {
    Limits.check(place, edges.size() + 1L, Limits.EDGES, "link");
    edges.add(edge);
  }

  /** Adds a demand, or counts it as left out. Returns its amount. */
  double addDemand(Place place, String from, String to, String text) {
    double amount = place.amount("demand", text);
    if (!Double.isFinite(amount)) {
      throw place.fault("the demand " + quote(text) + " is not a finite number");
    } else if (amount == 0) {
      zeroDemands++;
    } else if (from.equals(to)) {
      selfDemands++;
    } else {
      Limits.check(place, demands.size() + 1L, Limits.FLOWS, "demand");
      demands.add(new Demand(from, to, amount, place.line()));
    }
    return amount;
  }

  boolean listsDemands() {
    return !demands.isEmpty() || zeroDemands > 0 || selfDemands > 0;
  }

  /** Warns if a header's count, where there is one, is not what the rows gave. */
  void compare(Place header, String noun, long claimed, long found) {
    if (header != null && claimed != found) {
      String counts = Words.count(claimed, noun) + ", but the file has " + Words.number(found);
      warnings.add(header.warning("the header says " + counts));
    }
  }
}
