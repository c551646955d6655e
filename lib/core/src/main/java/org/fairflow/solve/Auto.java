package org.fairflow.solve;

/** Tries the methods from the cheapest to the surest, and says why it moves on. */
final class Auto {
  private Auto() {}

  static void run(Run run) {
    if (!run.engine.isLocal()) {
      run.note("chose gabp, as the flows are distributed");
      new InteriorPoint(Gabp.robust(), Recipe.standard()).run(run);
      return;
    }
    long linear = (long) Flows.countLinear(run.engine);
    if (linear == 0) {
      run.note("chose coordinate descent, as every utility is strictly concave");
      CoordinateDescent.whileQuick(run);
    } else {
      run.note("chose the interior-point method, as " + linear + " flows are linear");
    }
    if (!run.journal.isOver()) {
      Presolve.withoutIdleLinks(Auto::newton).run(run);
    }
  }

  private static void newton(Run run) {
    new InteriorPoint(new CheapestNewton(run), Recipe.standard()).run(run);
  }
}
