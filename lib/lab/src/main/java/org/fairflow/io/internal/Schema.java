package org.fairflow.io.internal;

import java.util.List;

/** The CSV files and their columns. The first two columns are required, and the rest optional. */
public enum Schema {
  LINKS("links", 1, "link", "capacity"),
  FLOWS("flows", 2, "flow", "route", "weight", "alpha", "min_rate", "max_rate", "knee"),
  RATES("rates", 1, "flow", "rate", "blocked"),
  PRICES("prices", 1, "link", "price", "load", "capacity"),
  HISTORY(
      "history",
      3,
      "iteration",
      "method",
      "note",
      "gap",
      "surrogate_gap",
      "inner_iterations",
      "step_length",
      "passes",
      "seconds");

  static final int REQUIRED = 2;

  private final String stem;
  private final int firstNumber;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable
  private final List<String> columns;

  Schema(String stem, int firstNumber, String... columns) {
    this.stem = stem;
    this.firstNumber = firstNumber;
    this.columns = List.of(columns);
  }

  /** The file's name in its folder. */
  public String fileName() {
    return stem + ".csv";
  }

  /** The columns, in the order in which they are written. */
  public List<String> columns() {
    return columns;
  }

  String stem() {
    return stem;
  }

  /** The columns from this one on hold numbers. */
  int firstNumber() {
    return firstNumber;
  }
}
