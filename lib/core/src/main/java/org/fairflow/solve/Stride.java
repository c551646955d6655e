package org.fairflow.solve;

import java.io.Serializable;

/**
 * How far to go along a Newton direction. Any variable that would then pass a share of the way to
 * its boundary stops there, and does not hold back the others.
 */
record Stride(double primalLength, double dualLength, double share) implements Serializable {
  double primal(double distance, double step) {
    return Math.max(primalLength * step, -share * distance);
  }

  double dual(double distance, double step) {
    return Math.max(dualLength * step, -share * distance);
  }

  double length() {
    return Math.min(primalLength, dualLength);
  }
}
