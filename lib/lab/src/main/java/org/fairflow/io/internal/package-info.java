/** What readers and writers share across packages. Nothing here is a promise. */
package org.fairflow.io.internal;
