package org.fairflow.internal.shard;

import org.fairflow.solve.Summary;

/** The links' side of an answer whose rates stay in the shards, in {@link Slot#BEST}. */
@SuppressWarnings("ArrayRecordComponent") // a carrier that is never compared
public record ClusterSolution(
    Summary summary, double[] prices, double[] loads, double worstFlowGap) {}
