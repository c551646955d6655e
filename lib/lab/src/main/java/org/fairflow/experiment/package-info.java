/**
 * Sweeps over instances, methods, settings and seeds, gathered in tidy tables. Start with {@link
 * org.fairflow.experiment.Experiment}.
 */
package org.fairflow.experiment;
