package org.fairflow.io.internal;

/**
 * Brings the rates of both files to one unit: the user's, or else that of the capacity column's
 * name, or else bit/s. Bare numbers beside numbers with units need one of the first two.
 */
final class RateScale {
  private final boolean isStated;
  private RateUnit unit;
  private String firstBare;
  private String firstWithUnit;

  RateScale(RateUnit stated) {
    unit = stated;
    isStated = stated != null;
  }

  double convert(double value, RateUnit ofCell, RateUnit ofColumn, Row row, int column) {
    if (unit == null && firstBare == null && firstWithUnit == null) {
      unit = ofColumn;
    }
    RateUnit given = ofCell != null ? ofCell : ofColumn;
    if (value == 0 || Double.isInfinite(value) || (given == null && isStated)) {
      return value;
    } else if (unit != null && given == null) {
      row.warn(
          "unit", "rates with no unit are taken to be in " + unit.name() + ", as capacities are");
      return value;
    } else if (unit != null) {
      return given.convert(value, unit);
    }
    if (given == null && firstBare == null) {
      firstBare = row.describe(column) + " (" + row.place() + ")";
    } else if (given != null && firstWithUnit == null) {
      firstWithUnit = row.describe(column) + " (" + row.place() + ")";
      row.warn("unit", "rates have units, so the problem and its result are in bit/s");
    }
    if (firstBare != null && firstWithUnit != null) {
      throw row.fault(
          (firstBare + " has no unit, but " + firstWithUnit + " has one; add it, or state the")
              + " unit of bare numbers, as in --unit Gbit/s (unit in Java)");
    }
    return given == null ? value : given.convert(value, RateUnit.BITS);
  }
}
