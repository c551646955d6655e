package org.fairflow.network;

import java.util.function.Consumer;

/** A network file and how to make a problem of it. Only a fresh copy is ever changed. */
final class Choices {
  final NetworkFile file;
  NetworkFile demands;
  boolean demandsAsWeights;
  boolean byHops;
  double defaultCapacity = Double.NaN;
  Sample sample = Sample.ALL;
  Consumer<String> listener = warning -> System.err.println("warning: " + warning);

  Choices(NetworkFile file) {
    this.file = file;
    this.demands = file;
  }

  Choices copy() {
    Choices copy = new Choices(file);
    copy.demands = demands;
    copy.demandsAsWeights = demandsAsWeights;
    copy.byHops = byHops;
    copy.defaultCapacity = defaultCapacity;
    copy.sample = sample;
    copy.listener = listener;
    return copy;
  }

  /** Whether routes follow the file's metric: it has one, and hops were not asked for. */
  boolean byMetric() {
    return !byHops && (file.badLength != null || file.edges.stream().anyMatch(e -> e.length() > 0));
  }

  String describe() {
    String role = demandsAsWeights ? " as weight" : " as max_rate";
    return (sample.equals(Sample.ALL) ? "" : "a sample of " + Words.number(sample.size()) + " of ")
        + (demands.listsDemands()
            ? Words.count(demands.demands.size(), "demand") + role
            : "all pairs")
        + ", routed by "
        + (byMetric() ? file.metric : "hops")
        + (Double.isNaN(defaultCapacity)
            ? ""
            : ", default capacity " + Words.number(defaultCapacity));
  }
}
