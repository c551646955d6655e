package org.fairflow.linear;

/** Operations on whole vectors. */
final class Vectors {
  private Vectors() {}

  static double dot(double[] u, double[] v) {
    double sum = 0;
    for (int i = 0; i < u.length; i++) {
      sum += u[i] * v[i];
    }
    return sum;
  }

  /** The Euclidean norm, safe from overflow and underflow. */
  static double norm(double[] v) {
    double largest = Double.MIN_NORMAL;
    for (double entry : v) {
      largest = Math.max(largest, Math.abs(entry));
    }
    double scale = 1 / Math.scalb(1.0, Math.getExponent(largest));
    double sum = 0;
    for (double entry : v) {
      sum += entry * scale * (entry * scale);
    }
    return Math.sqrt(sum) / scale;
  }
}
