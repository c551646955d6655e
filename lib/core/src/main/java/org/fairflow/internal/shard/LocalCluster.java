package org.fairflow.internal.shard;

import java.util.Arrays;
import org.fairflow.internal.Team;
import org.fairflow.problem.Problem;
import org.fairflow.problem.Routes;

/** Shards with equal shares of the entries, run by the threads of this machine. */
public final class LocalCluster implements Cluster {
  private static final int ENTRIES_WORTH_A_THREAD = 30_000;

  /** Each shard keeps totals for every link, so merging more of them costs what they save. */
  private static final int MOST_SHARDS = 16;

  private final Shard whole;
  private final Team team;
  private final Shard[] shards;

  /** As many shards as the team and the problem's size make worthwhile. */
  public LocalCluster(Problem problem, Team team) {
    this(new Shard(problem), team, worthwhile(problem.routes(), team));
  }

  private LocalCluster(Shard whole, Team team, int count) {
    this.whole = whole;
    this.team = team;
    shards = new Shard[count];
    Routes routes = whole.routes();
    Arrays.setAll(shards, s -> whole.view(cut(routes, s, count), cut(routes, s + 1, count)));
  }

  /** The same flows and state in another number of shards. */
  public LocalCluster split(int count) {
    return count == shards.length ? this : new LocalCluster(whole, team, count);
  }

  /** All the flows as one shard. */
  public Shard whole() {
    return whole;
  }

  @Override
  public Problem links() {
    return whole.problem();
  }

  @Override
  public int shards() {
    return shards.length;
  }

  @Override
  public Tally run(Round round) {
    Tally[] tallies = new Tally[shards.length];
    team.run(shards.length, s -> tallies[s] = round.apply(shards[s]));
    Tally total = tallies[0];
    for (int s = 1; s < tallies.length; s++) {
      Tally part = tallies[s];
      team.forRange(total.links().length, (from, to) -> total.addLinks(part, from, to));
      total.addScalars(part);
    }
    return total;
  }

  private static int worthwhile(Routes routes, Team team) {
    int bySize = Math.max(1, routes.entries() / ENTRIES_WORTH_A_THREAD);
    return Math.min(bySize, Math.min(MOST_SHARDS, team.threads()));
  }

  /** The first flow of a shard, by bisection on the entries. */
  private static int cut(Routes routes, int shard, int count) {
    long entry = (long) routes.entries() * shard / count;
    int low = shard == count ? routes.flows() : 0;
    int high = routes.flows();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (routes.start(middle) < entry) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
