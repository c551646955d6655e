/** Flows on executors: loading them, running rounds on them and writing them. No promise. */
package org.fairflow.spark.internal;
