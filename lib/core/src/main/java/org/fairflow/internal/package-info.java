/**
 * Machinery that Fairflow's packages share. It is no part of the API and may change at any time.
 */
package org.fairflow.internal;
