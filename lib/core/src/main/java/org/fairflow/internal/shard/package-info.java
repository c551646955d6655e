/**
 * Flows cut into shards, and the rounds that methods run on them: on threads here, and on executors
 * in the Spark module. It is no part of the API and may change at any time.
 */
package org.fairflow.internal.shard;
