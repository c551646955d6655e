package org.fairflow.problem;

import java.util.SplittableRandom;

/** A family's network at one size. Each link and flow draws from a random stream of its own. */
interface Topology {
  int links();

  double capacity(int link, SplittableRandom random);

  /** Appends one flow's links. */
  void route(int flow, SplittableRandom random, RouteList route);

  /** The paper's: each entry of R is 1 independently, and an empty route is drawn again. */
  record Scattered(int links, double routeLength) implements Topology {
    @Override
    public double capacity(int link, SplittableRandom random) {
      return 0.1 + 0.9 * random.nextDouble();
    }

    @Override
    public void route(int flow, SplittableRandom random, RouteList route) {
      // The gaps between ones are geometric, so a route costs its length and not the links'.
      double logMiss = StrictMath.log1p(-Math.min(1, routeLength / links));
      while (route.pending() == 0) {
        for (double i = gap(random, logMiss); i < links; i += 1 + gap(random, logMiss)) {
          route.append((int) i);
        }
      }
    }

    private static double gap(SplittableRandom random, double logMiss) {
      return Math.floor(StrictMath.log(1 - random.nextDouble()) / logMiss);
    }
  }

  /** A scattered network and five trunks, each too narrow for the 30% of flows that cross it. */
  record Congested(Scattered base, int flows) implements Topology {
    private static final int TRUNKS = 5;
    private static final double SHARE = 0.3;

    @Override
    public int links() {
      return base.links() + TRUNKS;
    }

    @Override
    public double capacity(int link, SplittableRandom random) {
      double capacity = base.capacity(link, random);
      return link < base.links() ? capacity : 0.02 * capacity * SHARE * flows;
    }

    @Override
    public void route(int flow, SplittableRandom random, RouteList route) {
      base.route(flow, random, route);
      for (int trunk = base.links(); trunk < links(); trunk++) {
        if (random.nextDouble() < SHARE) {
          route.append(trunk);
        }
      }
    }
  }

  /** A square mesh with a link each way between neighbours; routes go across, then up or down. */
  record Grid(int side) implements Topology {
    @Override
    public int links() {
      return 4 * side * (side - 1);
    }

    @Override
    public double capacity(int link, SplittableRandom random) {
      return random.nextInt(3) == 0 ? 40 : 10;
    }

    @Override
    public void route(int flow, SplittableRandom random, RouteList route) {
      int source = random.nextInt(side * side);
      int target = other(source, side * side, random);
      walk(source / side, source % side, target % side, route);
      walk(side + target % side, source / side, target / side, route);
    }

    /** Lines 0 to side - 1 are the rows, and the next side are the columns. */
    private void walk(int line, int from, int to, RouteList route) {
      int step = Integer.signum(to - from);
      for (int at = from; at != to; at += step) {
        route.append(2 * (line * (side - 1) + Math.min(at, at + step)) + (step > 0 ? 0 : 1));
      }
    }
  }

  /**
   * A three-level fat tree of switches with 2·half ports; each flow takes a random shortest path.
   */
  record FatTree(int half) implements Topology {
    int hosts() {
      return 2 * half * half * half;
    }

    @Override
    public int links() {
      return 6 * hosts(); // three levels, up and down, each as wide as the hosts
    }

    @Override
    public double capacity(int link, SplittableRandom random) {
      return 10;
    }

    @Override
    public void route(int flow, SplittableRandom random, RouteList route) {
      int source = random.nextInt(hosts());
      int target = other(source, hosts(), random);
      int aggregation = random.nextInt(half);
      int core = aggregation * half + random.nextInt(half);
      int pod = half * half;
      int levels = source / half == target / half ? 1 : source / pod == target / pod ? 2 : 3;
      for (int hop = 0; hop < 2 * levels; hop++) {
        boolean up = hop < levels;
        int level = up ? hop : 2 * levels - 1 - hop;
        int host = up ? source : target;
        int cable =
            switch (level) {
              case 0 -> host;
              case 1 -> host / half * half + aggregation;
              default -> host / pod * pod + core;
            };
        route.append(2 * (level * hosts() + cable) + (up ? 0 : 1));
      }
    }
  }

  /** A line of unit links: flow 0 crosses them all, and each has one short flow of its own. */
  record ParkingLot(int links) implements Topology {
    @Override
    public double capacity(int link, SplittableRandom random) {
      return 1;
    }

    @Override
    public void route(int flow, SplittableRandom random, RouteList route) {
      for (int i = Math.max(0, flow - 1); i < (flow == 0 ? links : flow); i++) {
        route.append(i);
      }
    }
  }

  private static int other(int node, int nodes, SplittableRandom random) {
    return (node + 1 + random.nextInt(nodes - 1)) % nodes;
  }
}
