/** Solves on Apache Spark, with the flows cut into partitions. Start at {@link Spark}. */
package org.fairflow.spark;
