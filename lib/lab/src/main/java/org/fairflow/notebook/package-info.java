/** The bridge to Java Jupyter kernels: inline figures and tables, live progress, report files. */
package org.fairflow.notebook;
