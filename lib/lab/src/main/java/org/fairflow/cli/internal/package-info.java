/** Where optional modules join the command line. Nothing here is a promise. */
package org.fairflow.cli.internal;
