package org.fairflow.problem;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ObjIntConsumer;

/**
 * Maximize Σ weight·U(rate) over the flows, subject to R f ≤ c and each flow's rate bounds.
 *
 * <p>A problem is immutable, feasible and bounded: whatever would make it otherwise throws {@link
 * InvalidProblemException}. The {@code with} methods answer "what if" with a changed copy that
 * shares the routes. Unnamed flows and links are called F0, F1, … and L0, L1, …, at no cost in
 * memory. Java serialization is for shipping a problem within one release, not for saving it.
 */
public final class Problem implements Serializable {
  private static final long serialVersionUID = 1;

  private final Routes routes;
  private final double[] capacities;
  private final FlowTerms terms;
  private final Names flowNames;
  private final Names linkNames;
  private final boolean anyLinkDown;

  Problem(Routes routes, double[] capacities, FlowTerms terms, Names flowNames, Names linkNames) {
    this.routes = routes;
    this.capacities = capacities;
    this.terms = terms;
    this.flowNames = flowNames;
    this.linkNames = linkNames;
    anyLinkDown = Arrays.stream(capacities).anyMatch(capacity -> capacity == 0);
    for (int i = 0; i < capacities.length; i++) {
      Validity.checkCapacity(i, capacities[i], linkNames);
    }
    for (int j = 0; j < routes.flows(); j++) {
      terms.check(j, flowNames);
      Validity.checkBounded(this, j);
      Validity.checkConcave(this, j);
    }
    if (!terms.minRates.isUsual()) {
      Validity.checkMinRates(this);
    }
  }

  /** A builder with no links and no flows. */
  public static ProblemBuilder builder() {
    return new ProblemBuilder(new Names('L', 0), new double[0]);
  }

  /** The paper's problem: unnamed flows with log utilities of weight 1 and no rate bounds. */
  public static Problem of(Routes routes, double[] capacities) {
    if (capacities.length != routes.links()) {
      throw new IllegalArgumentException(
          "there are " + routes.links() + " links but " + capacities.length + " capacities");
    }
    return new Problem(
        routes,
        capacities.clone(),
        new FlowTerms(),
        new Names('F', routes.flows()),
        new Names('L', routes.links()));
  }

  /** The number of flows. */
  public int flows() {
    return routes.flows();
  }

  /** The number of links. */
  public int links() {
    return capacities.length;
  }

  /** Which flow crosses which link. */
  public Routes routes() {
    return routes;
  }

  /** A link's capacity; 0 if it is down. */
  public double capacity(int link) {
    return capacities[link];
  }

  /** A flow's utility, before its weight. */
  public Utility utility(int flow) {
    return terms.utility(Objects.checkIndex(flow, flows()));
  }

  /** The factor on a flow's utility. */
  public double weight(int flow) {
    return terms.weights.get(Objects.checkIndex(flow, flows()));
  }

  /** A flow's least rate. */
  public double minRate(int flow) {
    return terms.minRates.get(Objects.checkIndex(flow, flows()));
  }

  /** A flow's greatest rate, or infinity. */
  public double maxRate(int flow) {
    return terms.maxRates.get(Objects.checkIndex(flow, flows()));
  }

  /**
   * Whether a flow crosses a link that is down, or has a greatest rate of 0. It then gets rate 0
   * and is left out of the total utility.
   */
  public boolean isBlocked(int flow) {
    return maxRate(flow) == 0 || (anyLinkDown && narrowest(flow) == 0);
  }

  /** The least capacity on a flow's route; infinity for an empty route. */
  public double narrowest(int flow) {
    double least = Double.POSITIVE_INFINITY;
    for (int k = routes.start(flow), end = routes.end(flow); k < end; k++) {
      least = Math.min(least, capacities[routes.link(k)]);
    }
    return least;
  }

  /** A flow's name. */
  public String flowName(int flow) {
    return flowNames.get(Objects.checkIndex(flow, flows()));
  }

  /** A link's name. */
  public String linkName(int link) {
    return linkNames.get(Objects.checkIndex(link, links()));
  }

  /** Whether some flow has this name. */
  public boolean hasFlow(String name) {
    return flowNames.indexOf(name) >= 0;
  }

  /** Whether some link has this name. */
  public boolean hasLink(String name) {
    return linkNames.indexOf(name) >= 0;
  }

  /** The index of the flow with this name, which must exist. */
  public int flowIndex(String name) {
    return found(flowNames.indexOf(name), "flow", name);
  }

  /** The index of the link with this name, which must exist. */
  public int linkIndex(String name) {
    return found(linkNames.indexOf(name), "link", name);
  }

  /** A digest that equal problems share; empty if a flow has a user's own utility. */
  public Optional<String> fingerprint() {
    return Fingerprint.of(this);
  }

  /** This problem with one capacity changed. */
  public Problem withCapacity(String link, double capacity) {
    int changed = linkIndex(link);
    return withCapacities(i -> i == changed ? capacity : capacities[i]);
  }

  /** This problem with a new capacity for each link index. */
  public Problem withCapacities(IntToDoubleFunction capacity) {
    double[] changed = new double[links()];
    Arrays.setAll(changed, capacity);
    return new Problem(routes, changed, terms, flowNames, linkNames);
  }

  /** This problem after a link fails. Its flows are blocked, not rerouted. */
  public Problem withLinkDown(String link) {
    return withCapacity(link, 0);
  }

  /** This problem with one weight changed. */
  public Problem withWeight(String flow, double weight) {
    int changed = flowIndex(flow);
    return withWeights(j -> j == changed ? weight : weight(j));
  }

  /** This problem with a new weight for each flow index. */
  public Problem withWeights(IntToDoubleFunction weight) {
    return withTerms((changed, j) -> changed.weights.set(j, weight.applyAsDouble(j)));
  }

  /** This problem with one utility for all flows; the weights stay. */
  public Problem withUtility(Utility utility) {
    return withUtilities(j -> utility);
  }

  /** This problem with a new utility for each flow index; the weights stay. */
  public Problem withUtilities(IntFunction<Utility> utility) {
    return withTerms((changed, j) -> changed.setUtility(j, utility.apply(j)));
  }

  /** This problem with a new least rate for each flow index. */
  public Problem withMinRates(IntToDoubleFunction rate) {
    return withTerms((changed, j) -> changed.minRates.set(j, rate.applyAsDouble(j)));
  }

  /** This problem with a new greatest rate for each flow index. */
  public Problem withMaxRates(IntToDoubleFunction rate) {
    return withTerms((changed, j) -> changed.maxRates.set(j, rate.applyAsDouble(j)));
  }

  /** This problem without some flows. The others keep their names. */
  public Problem withoutFlows(String... flows) {
    BitSet dropped = new BitSet();
    Arrays.stream(flows).mapToInt(this::flowIndex).forEach(dropped::set);
    return builderWithout(dropped).build();
  }

  /** A builder that holds this problem, to add links or flows to it. */
  public ProblemBuilder toBuilder() {
    return builderWithout(new BitSet());
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "Problem of %,d flows and %,d links, %.3g links a flow",
        flows(),
        links(),
        routes.entries() / Math.max(1.0, flows()));
  }

  private ProblemBuilder builderWithout(BitSet dropped) {
    var builder = new ProblemBuilder(linkNames.copy(), capacities.clone());
    for (int j = dropped.nextClearBit(0); j < flows(); j = dropped.nextClearBit(j + 1)) {
      builder.flow(flowName(j), routes.route(j)).utility(utility(j)).weight(weight(j));
      builder.minRate(minRate(j)).maxRate(maxRate(j));
    }
    return builder;
  }

  private Problem withTerms(ObjIntConsumer<FlowTerms> change) {
    FlowTerms changed = terms.copy(flows());
    for (int j = 0; j < flows(); j++) {
      change.accept(changed, j);
    }
    return new Problem(routes, capacities, changed.copy(flows()), flowNames, linkNames);
  }

  private static int found(int index, String kind, String name) {
    if (index < 0) {
      throw new IllegalArgumentException("there is no " + kind + " named '" + name + "'");
    }
    return index;
  }
}
