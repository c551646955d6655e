package org.fairflow.problem;

import java.util.Arrays;

/**
 * Builds a {@link Problem} link by link and flow by flow. A weight, utility or rate bound applies
 * to the flow added last. A faulty call throws {@link InvalidProblemException} at once.
 *
 * <pre>{@code
 * Problem.builder()
 *     .link("A-B", 10).link("B-C", 5)
 *     .flow("long", "A-B", "B-C")
 *     .flow("short", "A-B").weight(2).maxRate(8)
 *     .build();
 * }</pre>
 */
public final class ProblemBuilder {
  private final Names linkNames;
  private final Names flowNames = new Names('F', 0);
  private final RouteList routes = new RouteList();
  private final FlowTerms terms = new FlowTerms();
  private double[] capacities;

  ProblemBuilder(Names linkNames, double[] capacities) {
    this.linkNames = linkNames;
    this.capacities = capacities;
  }

  /** Adds a link; capacity 0 means that it is down. */
  public ProblemBuilder link(String name, double capacity) {
    if (name.isEmpty() || linkNames.indexOf(name) >= 0) {
      throw InvalidProblemException.ofLink(linkNames.size(), name, nameFault(name));
    }
    linkNames.add(name);
    return capacity(capacity);
  }

  /** Adds a link with a default name such as L4. */
  public ProblemBuilder link(double capacity) {
    linkNames.addDefault();
    return capacity(capacity);
  }

  /** Adds a flow over links already added, with a log utility of weight 1 and no rate bounds. */
  public ProblemBuilder flow(String name, String... links) {
    int[] route = new int[links.length];
    for (int k = 0; k < route.length; k++) {
      route[k] = linkNames.indexOf(links[k]);
      if (route[k] < 0) {
        throw nextFlowFault(name, "uses the unknown link '" + links[k] + "'");
      }
    }
    return flow(name, route);
  }

  /** Adds a flow over links given by index. */
  public ProblemBuilder flow(String name, int[] links) {
    if (name.isEmpty() || flowNames.indexOf(name) >= 0) {
      throw nextFlowFault(name, nameFault(name));
    }
    addRoute(name, links);
    flowNames.add(name);
    return this;
  }

  /** Adds a flow with a default name such as F17, over links given by index. */
  public ProblemBuilder flow(int... links) {
    addRoute("", links);
    flowNames.addDefault();
    return this;
  }

  /** Sets the factor on the last flow's utility. */
  public ProblemBuilder weight(double weight) {
    return set(terms.weights, weight);
  }

  /** Sets the last flow's utility. */
  public ProblemBuilder utility(Utility utility) {
    terms.setUtility(lastFlow(), utility);
    return this;
  }

  /** Sets the least rate of the last flow. */
  public ProblemBuilder minRate(double rate) {
    return set(terms.minRates, rate);
  }

  /** Sets the greatest rate of the last flow; infinity means none. */
  public ProblemBuilder maxRate(double rate) {
    return set(terms.maxRates, rate);
  }

  /**
   * The problem so far.
   *
   * @throws InvalidProblemException if it is infeasible or unbounded
   */
  public Problem build() {
    return new Problem(
        routes.toRoutes(linkNames.size()),
        Arrays.copyOf(capacities, linkNames.size()),
        terms.copy(flowNames.size()),
        flowNames.copy(),
        linkNames.copy());
  }

  private ProblemBuilder capacity(double capacity) {
    int link = linkNames.size() - 1;
    Validity.checkCapacity(link, capacity, linkNames);
    if (link == capacities.length) {
      capacities = Arrays.copyOf(capacities, link + link / 2 + 8);
    }
    capacities[link] = capacity + 0.0; // no negative zero
    return this;
  }

  private void addRoute(String name, int[] links) {
    int fault = routes.firstFault(links, linkNames.size());
    if (fault >= 0) {
      int link = links[fault];
      throw nextFlowFault(
          name.isEmpty() ? flowNames.get(flowNames.size()) : name,
          link >= 0 && link < linkNames.size()
              ? "crosses link '" + linkNames.get(link) + "' twice"
              : "uses the unknown link number " + link);
    }
    routes.add(links);
  }

  private ProblemBuilder set(Column column, double value) {
    column.set(lastFlow(), value);
    terms.check(lastFlow(), flowNames);
    return this;
  }

  private int lastFlow() {
    if (flowNames.size() == 0) {
      throw new IllegalStateException("add a flow before its weight, utility or rate bounds");
    }
    return flowNames.size() - 1;
  }

  private InvalidProblemException nextFlowFault(String name, String fault) {
    return InvalidProblemException.ofFlow(flowNames.size(), name, fault);
  }

  private static String nameFault(String name) {
    return name.isEmpty() ? "has an empty name" : "is a duplicate name";
  }
}
