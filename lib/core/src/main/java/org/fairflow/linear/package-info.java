/**
 * Sparse symmetric systems A x = b, by Gaussian belief propagation and its rivals. Start at {@link
 * org.fairflow.linear.LinearSolver}.
 */
package org.fairflow.linear;
