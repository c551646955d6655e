package org.fairflow.solve;

import org.fairflow.internal.ConjugateGradient.Operator;

/**
 * Preconditioned conjugate gradients on one side of the {@link NewtonSystem}. An iteration costs
 * one pass over R, and the preconditioner. Instances are immutable.
 */
public final class Pcg implements NewtonSolver {
  /** What PCG uses for the inverse of its matrix. */
  public enum Preconditioner {
    /** Nothing. */
    NONE,
    /** The inverse diagonal. */
    DIAGONAL,
    /** A forward and a backward GaBP sweep; for the link side only. */
    GABP
  }

  private static final int DEFAULT_LIMIT = 5_000;

  /** Sweeps that settle the variances before GaBP preconditions. */
  private static final int SETTLING_SWEEPS = 4;

  private final boolean onLinks;
  private final boolean paperTolerance;
  private final Preconditioner preconditioner;
  private final boolean warmStart;
  private final int maxIterations;

  private Pcg(boolean onLinks, boolean paper, Preconditioner kind, boolean warm, int limit) {
    Settings.require(limit >= 1, "there must be at least 1 iteration", limit);
    Settings.require(
        onLinks || kind != Preconditioner.GABP,
        "GaBP preconditions the link side",
        "the flow side");
    this.onLinks = onLinks;
    this.paperTolerance = paper;
    this.preconditioner = kind;
    this.warmStart = warm;
    this.maxIterations = limit;
  }

  /** Solves for Δλ, with the diagonal preconditioner. This is the better side on most problems. */
  public static Pcg linkSide() {
    return new Pcg(true, false, Preconditioner.DIAGONAL, false, DEFAULT_LIMIT);
  }

  /** Solves for Δf, with the diagonal preconditioner. */
  public static Pcg flowSide() {
    return new Pcg(false, false, Preconditioner.DIAGONAL, false, DEFAULT_LIMIT);
  }

  /**
   * The paper's: flow side, diagonal preconditioner, warm start, a relative residual of min(0.1,
   * gap) and at most 100 iterations.
   */
  public static Pcg paper() {
    return new Pcg(false, true, Preconditioner.DIAGONAL, true, 100);
  }

  /** Sets the preconditioner. */
  public Pcg preconditioner(Preconditioner kind) {
    return new Pcg(onLinks, paperTolerance, kind, warmStart, maxIterations);
  }

  /** Whether each solve starts from the direction before, rather than from 0. */
  public Pcg warmStart(boolean on) {
    return new Pcg(onLinks, paperTolerance, preconditioner, on, maxIterations);
  }

  /** Sets the most iterations in one Newton step; 5,000 by default. */
  public Pcg maxIterations(int limit) {
    return new Pcg(onLinks, paperTolerance, preconditioner, warmStart, limit);
  }

  @Override
  public Direction solve(NewtonSystem system) {
    Side side = onLinks ? LinkSide.of(system) : FlowSide.of(system);
    double[] x =
        warmStart ? system.memory(this, () -> new double[side.size]) : new double[side.size];
    Operator inverse =
        switch (preconditioner) {
          case NONE -> system.engine::copy;
          case DIAGONAL -> side.diagonalPreconditioner();
          case GABP -> Gabp.robust().settled(system, SETTLING_SWEEPS)::precondition;
        };
    return side.solve(inverse, x, maxIterations, paperTolerance ? Math.min(0.1, system.gap()) : 0);
  }

  @Override
  public String name() {
    return paperTolerance ? "pcg paper" : onLinks ? "pcg" : "pcg flow side";
  }

  @Override
  public String toString() {
    return name() + ", " + preconditioner + (warmStart ? ", warm" : "") + ", " + maxIterations;
  }
}
