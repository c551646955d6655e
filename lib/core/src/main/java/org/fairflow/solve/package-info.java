/**
 * The methods that solve a problem, and their answers. Start from {@link
 * org.fairflow.solve.Solver}.
 *
 * <p>Notation: rates f, capacities c, link prices λ, slack s = c - R f, route prices q = Rᵀλ.
 */
package org.fairflow.solve;
