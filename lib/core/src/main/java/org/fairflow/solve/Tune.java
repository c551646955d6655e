package org.fairflow.solve;

final class Tune {
  static double get(String name, double value) {
    return Double.parseDouble(System.getProperty(name, "" + value));
  }

  static long last;

  static void lap(String what) {
    if (LAP) {
      long t = System.nanoTime();
      System.err.printf("[%s %.1f] ", what, (t - last) / 1e6);
      last = System.nanoTime();
    }
  }

  static final boolean LAP = get("lap", 0) > 0;
  static final boolean DEBUG = get("debug", 0) > 0,
      BOTH = get("both", 0) > 0,
      SAME = get("same", 0) > 0;
  static final double UNI = get("uni", 1),
      OWN = get("own", 1),
      OWNF = get("ownf", 1),
      REPEL = get("repel", 0),
      LEN = get("len", 1),
      MEAS = get("meas", 1),
      CENTRE = get("centre", 0),
      GOOD = get("good", .8),
      MINBOLD = get("minbold", 1),
      CAP = get("cap", 1),
      UP = get("up", 9),
      SIDE = get("side", 1),
      MAXW = get("maxw", 100),
      RANGE = get("range", .5),
      BENDCAP = get("bendcap", 1e300),
      FALL = get("fall", 4),
      MU0 = get("mu0", 1),
      SHARE0 = get("share0", .8),
      WARMMIN = get("warmmin", 1e-3),
      WARM = get("warm", 1),
      SIGMA = get("sigma", .1),
      SIGMAMAX = get("sigmamax", .6),
      SIGMAPOW = get("sigmapow", 2),
      DUALERR = get("dualerr", 0),
      FLOOR = get("floor", 1e-3),
      SHARE = get("share", .95),
      BOLD = get("bold", 0),
      CLIP = get("clip", .9);
}
