package org.fairflow.solve;

/** How the interior-point method starts, lowers its barrier and steps. Instances are immutable. */
public final class Recipe {
  /** The starting point. */
  public enum Start {
    /** Equal shares of each route's tightest link, at prices scaled to what flows then spend. */
    BALANCED,
    /** The authors' scripts': 0.99 of those equal shares, and all multipliers 1. */
    PAPER_SCRIPTS,
    /** The paper's text: one rate for all flows such that R f ≤ 0.9 c, and all multipliers 1. */
    PAPER_TEXT
  }

  final boolean paper;

  /** Whether steps are damped from the first, rather than only after setbacks. */
  final boolean damped;

  final Start start;

  /** NaN where it adapts. */
  final double barrierFactor;

  final double innerTolerance;

  private Recipe(
      boolean paper, boolean damped, Start start, double barrierFactor, double innerTolerance) {
    this.paper = paper;
    this.damped = damped;
    this.start = start;
    this.barrierFactor = barrierFactor;
    this.innerTolerance = innerTolerance;
  }

  /**
   * Fairflow's: slack is a variable of its own, each bound follows its own scale down the barrier,
   * and the barrier falls as fast as the steps allow.
   */
  public static Recipe standard() {
    return new Recipe(false, false, Start.BALANCED, Double.NaN, 1);
  }

  /**
   * The authors': every iterate is feasible, t = 10·m/η with η the true gap, and a step goes 0.99
   * of the way to the boundary and is halved until the residual's norm falls.
   */
  public static Recipe paper() {
    return new Recipe(true, true, Start.PAPER_SCRIPTS, 10, 1);
  }

  /** The standard one with classical steps, 0.95 of the way to the boundary, and tighter solves. */
  public static Recipe careful() {
    return new Recipe(false, true, Start.BALANCED, Double.NaN, 0.01);
  }

  /** Sets the starting point. */
  public Recipe start(Start point) {
    return new Recipe(paper, damped, point, barrierFactor, innerTolerance);
  }

  /** Fixes the factor by which each step aims to lower the barrier: the paper's 10. */
  public Recipe barrierFactor(double factor) {
    Settings.require(factor > 1, "the barrier factor must be above 1", factor);
    return new Recipe(paper, damped, start, factor, innerTolerance);
  }

  /**
   * Sets the {@linkplain NewtonSystem#tolerance inner tolerance} as a share of the gap aimed at.
   */
  public Recipe innerTolerance(double share) {
    Settings.require(share > 0, "the inner tolerance must be positive", share);
    return new Recipe(paper, damped, start, barrierFactor, share);
  }

  @Override
  public String toString() {
    String factor = Double.isNaN(barrierFactor) ? "adaptive" : Double.toString(barrierFactor);
    return (paper ? "paper, " : damped ? "careful, " : "standard, ")
        + start
        + ", "
        + factor
        + ", "
        + innerTolerance;
  }
}
