package org.fairflow.solve;

/**
 * A {@link NewtonSolver}'s answer: the price step Δλ, perhaps the rate step Δf, and how it went.
 */
public final class Direction {
  /** How a linear solve ended. */
  public enum Outcome {
    /** It reached its tolerance. */
    CONVERGED,
    /** It ran out of iterations; the direction is used all the same. */
    LIMIT,
    /** It diverged or broke down, which ends the whole solve as {@link Status#DIVERGED}. */
    FAILED
  }

  final double[] prices;

  /** Null if Δf follows from Δλ. */
  final double[] rates;

  private final int iterations;
  private final Outcome outcome;
  private final String note;

  Direction(double[] prices, double[] rates, int iterations, Outcome outcome, String note) {
    this.prices = prices;
    this.rates = rates;
    this.iterations = iterations;
    this.outcome = outcome;
    this.note = note;
  }

  /** A price step; the rate step is then D⁻¹(a - RᵀΔλ). */
  public static Direction ofPrices(double[] priceStep, int iterations) {
    return new Direction(priceStep.clone(), null, iterations, Outcome.CONVERGED, "");
  }

  /** Both steps, to be used as they are. */
  public static Direction of(double[] rateStep, double[] priceStep, int iterations) {
    return new Direction(priceStep.clone(), rateStep.clone(), iterations, Outcome.CONVERGED, "");
  }

  /** This direction with another outcome than {@link Outcome#CONVERGED}. */
  public Direction withOutcome(Outcome changed) {
    return new Direction(prices, rates, iterations, changed, note);
  }

  /** This direction with a remark for the history. */
  public Direction withNote(String changed) {
    return new Direction(prices, rates, iterations, outcome, changed);
  }

  /** Δλ. */
  public double[] priceStep() {
    return prices.clone();
  }

  /** The linear solver's iterations or sweeps. */
  public int iterations() {
    return iterations;
  }

  /** How the linear solve ended. */
  public Outcome outcome() {
    return outcome;
  }

  /** The remark for the history, or an empty text. */
  public String note() {
    return note;
  }

  /** This direction, reached after so many iterations of something else. */
  Direction after(int spent, String reason) {
    String both = note.isEmpty() || reason.isEmpty() ? reason + note : reason + "; " + note;
    return new Direction(prices, rates, spent + iterations, outcome, both);
  }
}
