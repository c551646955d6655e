/**
 * Figures and tables in one house style, as HTML for notebooks and as files for papers. Start with
 * {@link org.fairflow.display.Figures}, {@link org.fairflow.display.Tables} and {@link
 * org.fairflow.display.Export}.
 */
package org.fairflow.display;
