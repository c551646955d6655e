/** Grouping and statistics shared by figures and experiments. No part of the public API. */
package org.fairflow.display.internal;
