package org.fairflow.network;

import java.util.HashSet;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.LongStream;

/** A seeded uniform sample without replacement. */
record Sample(long size, long seed) {
  static final Sample ALL = new Sample(Long.MAX_VALUE, 0);

  /** The chosen indices below {@code total}, ascending, by Floyd's algorithm. */
  LongStream of(long total) {
    if (size >= total) {
      return LongStream.range(0, total);
    }
    SplittableRandom random = new SplittableRandom(seed);
    Set<Long> chosen = new HashSet<>();
    for (long last = total - size; last < total; last++) {
      if (!chosen.add(random.nextLong(last + 1))) {
        chosen.add(last);
      }
    }
    return chosen.stream().mapToLong(Long::longValue).sorted();
  }
}
