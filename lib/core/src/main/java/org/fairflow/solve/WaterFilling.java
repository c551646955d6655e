package org.fairflow.solve;

import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import org.fairflow.problem.Problem;
import org.fairflow.problem.Routes;

/**
 * Weighted max-min fairness. One level rises from 0, and each flow's rate is level · weight within
 * its bounds, until a link on its route is full. The cost is O(entries · log).
 */
final class WaterFilling {
  private enum Kind {
    FLOW_RISES,
    FLOW_PEAKS,
    LINK_FILLS
  }

  private record Event(double level, Kind kind, int index) {}

  private final Problem problem;
  private final Routes routes;
  private final Routes flowsOn;
  private final double[] rates;
  private final boolean[] rising;
  private final boolean[] frozen;

  /** Per link: the traffic that is not rising, and the weight of the flows that are. */
  private final double[] settled;

  private final double[] risingWeight;

  /** The most that a rising weight has been since it was last added up afresh. */
  private final double[] peakWeight;

  /** The level of each link's live event; those it had before are stale. */
  private final double[] due;

  private final PriorityQueue<Event> events =
      new PriorityQueue<>(Comparator.comparingDouble(Event::level).thenComparing(Event::kind));

  WaterFilling(Problem problem) {
    this.problem = problem;
    routes = problem.routes();
    flowsOn = routes.transpose();
    rates = new double[problem.flows()];
    Arrays.setAll(rates, problem::minRate);
    rising = new boolean[rates.length];
    frozen = new boolean[rates.length];
    settled = routes.loads(rates);
    risingWeight = new double[settled.length];
    peakWeight = new double[settled.length];
    due = new double[settled.length];
    Arrays.fill(due, Double.POSITIVE_INFINITY);
  }

  double[] fill() {
    for (int j = 0; j < rates.length; j++) {
      events.add(new Event(problem.minRate(j) / problem.weight(j), Kind.FLOW_RISES, j));
      if (Double.isFinite(problem.maxRate(j))) {
        events.add(new Event(problem.maxRate(j) / problem.weight(j), Kind.FLOW_PEAKS, j));
      }
    }
    while (!events.isEmpty()) {
      Event event = events.poll();
      switch (event.kind()) {
        case FLOW_RISES -> rise(event.index());
        case FLOW_PEAKS -> freeze(event.index(), event.level());
        case LINK_FILLS -> close(event.index(), event.level());
      }
    }
    return rates;
  }

  private void rise(int j) {
    if (frozen[j]) {
      return;
    }
    rising[j] = true;
    for (int i : routes.route(j)) {
      settled[i] -= rates[j];
      risingWeight[i] += problem.weight(j);
      peakWeight[i] = Math.max(peakWeight[i], risingWeight[i]);
      if (fullAt(i) < due[i]) {
        schedule(i);
      }
    }
  }

  private void freeze(int j, double level) {
    frozen[j] = true;
    if (!rising[j]) {
      return;
    }
    rising[j] = false;
    rates[j] = Math.max(rates[j], Math.min(problem.maxRate(j), level * problem.weight(j)));
    for (int i : routes.route(j)) {
      settled[i] += rates[j];
      risingWeight[i] -= problem.weight(j);
      if (risingWeight[i] < 1e-3 * peakWeight[i]) { // the subtractions have cost it digits
        risingWeight[i] =
            Arrays.stream(flowsOn.route(i))
                .filter(k -> rising[k])
                .mapToDouble(problem::weight)
                .sum();
        peakWeight[i] = risingWeight[i];
      }
    }
  }

  /** Freezing only delays a link, so its event is checked when it comes rather than moved. */
  private void close(int i, double level) {
    if (level != due[i]) {
      return;
    }
    if (fullAt(i) > level) {
      schedule(i);
      return;
    }
    for (int j : flowsOn.route(i)) {
      freeze(j, level);
    }
  }

  private void schedule(int i) {
    due[i] = fullAt(i);
    if (Double.isFinite(due[i])) {
      events.add(new Event(due[i], Kind.LINK_FILLS, i));
    }
  }

  private double fullAt(int i) {
    return risingWeight[i] == 0
        ? Double.POSITIVE_INFINITY
        : Math.max(0, problem.capacity(i) - settled[i]) / risingWeight[i];
  }
}
