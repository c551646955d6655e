package org.fairflow.solve;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.fairflow.internal.Team;

/** The record of one solve, shared by all its stages: work, history, notes and how it ended. */
final class Journal {
  private static volatile Supplier<Progress> defaultListeners = () -> step -> {};

  final Settings settings;
  final Team team;
  private final double entries;
  private final List<Progress> listeners;
  private final List<Step> history = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private double passes;
  private int iterations;

  /** Null while the solve goes on. */
  private Status status;

  /** How the last method to give up ended, or null. */
  private Status failure;

  /** What a method did since its last certified point. */
  record Move(
      String method, int iterations, int inner, double surrogateGap, double length, String note) {
    static Move ofSweeps(String method, int sweeps, double surrogateGap) {
      return new Move(method, sweeps, sweeps, surrogateGap, Double.NaN, "");
    }
  }

  Journal(Settings settings, Team team, int entries) {
    this.settings = settings;
    this.team = team;
    this.entries = Math.max(1, entries);
    listeners = settings.listeners.isEmpty() ? List.of(defaultListeners.get()) : settings.listeners;
  }

  static void setDefaultListeners(Supplier<Progress> listeners) {
    defaultListeners = listeners;
  }

  /** Counts visits to entries of R, of which a pass makes two each. */
  void count(double visits) {
    passes += visits / (2 * entries);
  }

  void note(String note) {
    notes.add(note);
  }

  void add(Move move, double gap) {
    iterations += move.iterations();
    var step =
        new Step(
            iterations,
            move.method(),
            gap,
            move.surrogateGap(),
            move.inner(),
            move.length(),
            passes,
            team.elapsed(),
            move.note());
    history.add(step);
    listeners.forEach(listener -> listener.step(step));
  }

  int iterationsLeft() {
    return settings.maxIterations - iterations;
  }

  boolean isOver() {
    return status != null;
  }

  /** Ends the solve, unless it has ended; reaching the tolerance overrules any other end. */
  void end(Status how, String reason) {
    if (status == null || how == Status.OPTIMAL) {
      status = how;
      if (!reason.isEmpty()) {
        note(reason);
      }
    }
  }

  void fail(Status how, String reason) {
    failure = how;
    note(reason);
  }

  /** Ends the solve, if no limit has, as its last method ended. */
  void close(String method) {
    if (failure == null) {
      end(Status.STALLED, method + " stopped before it reached the tolerance");
    } else {
      end(failure, "");
    }
  }

  /** Sums the solve up, and tells the listeners. */
  Summary finish(String method, double gap) {
    var summary = new Summary(method, status, gap, team.elapsed(), history, notes);
    listeners.forEach(listener -> listener.finish(summary));
    return summary;
  }
}
