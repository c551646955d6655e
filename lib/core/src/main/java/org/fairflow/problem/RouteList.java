package org.fairflow.problem;

import java.util.Arrays;

/** Routes while they are being collected. */
final class RouteList {
  private static final int MOST_ENTRIES = Integer.MAX_VALUE - 16;

  private int[] start = new int[16];
  private int[] link = new int[16];
  private int flows;
  private int entries;
  private boolean[] seen = {};

  /** The position of the first link in a route that is repeated or out of range, or -1. */
  int firstFault(int[] route, int links) {
    if (isIncreasing(route, links)) {
      return -1;
    }
    if (seen.length < links) {
      seen = new boolean[Math.max(links, 2 * seen.length)];
    }
    int good = 0;
    while (good < route.length && route[good] >= 0 && route[good] < links && !seen[route[good]]) {
      seen[route[good++]] = true;
    }
    for (int k = 0; k < good; k++) {
      seen[route[k]] = false;
    }
    return good < route.length ? good : -1;
  }

  void add(int[] route) {
    for (int i : route) {
      append(i);
    }
    endRoute();
  }

  void append(int i) {
    if (entries == link.length) {
      link = grown(link);
    }
    link[entries++] = i;
  }

  /** The number of links appended since the last route ended. */
  int pending() {
    return entries - start[flows];
  }

  void endRoute() {
    if (++flows == start.length) {
      start = grown(start);
    }
    start[flows] = entries;
  }

  Routes toRoutes(int links) {
    return new Routes(links, Arrays.copyOf(start, flows + 1), Arrays.copyOf(link, entries));
  }

  private static boolean isIncreasing(int[] route, int links) {
    int last = -1;
    for (int i : route) {
      if (i <= last) {
        return false;
      }
      last = i;
    }
    return last < links;
  }

  private static int[] grown(int[] array) {
    if (array.length == MOST_ENTRIES) {
      throw new IllegalArgumentException("routes may hold " + MOST_ENTRIES + " entries in all");
    }
    return Arrays.copyOf(array, (int) Math.min(MOST_ENTRIES, array.length * 3L / 2));
  }
}
