/** Network utility maximization problems, their utilities, and seeded generators of them. */
package org.fairflow.problem;
