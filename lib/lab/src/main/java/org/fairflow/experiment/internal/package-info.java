/** What the notebooks need to examine the paper and GaBP. No part of the public API. */
package org.fairflow.experiment.internal;
