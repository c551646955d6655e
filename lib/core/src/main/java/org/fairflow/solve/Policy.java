package org.fairflow.solve;

/** A {@link Recipe} at work: the decisions of one interior-point solve. */
abstract class Policy {
  final Run run;
  final Recipe recipe;
  final Iterate point;
  private double mark = Double.POSITIVE_INFINITY;
  private int steps;
  private int idleSteps;

  Policy(Run run, Recipe recipe, Iterate point) {
    this.run = run;
    this.recipe = recipe;
    this.point = point;
  }

  /** The next step's barrier. */
  abstract Barrier lowerBarrier();

  /** The residual that this step's linear solve may leave. */
  abstract double innerTolerance();

  /** How far to go in the direction that the point is aimed in. */
  abstract Stride stride();

  /** Whether the last step was progress: a gap well below any before. */
  boolean advanced() {
    double gap = point.certificate().absolute();
    boolean better = gap > 0 && gap < 0.9 * mark;
    mark = better ? gap : mark;
    return better;
  }

  /** Learns from a step that was taken. */
  void review(Stride stride) {
    steps++;
    idleSteps = advanced() ? 0 : idleSteps + 1;
  }

  final int steps() {
    return steps;
  }

  final int idleSteps() {
    return idleSteps;
  }
}
