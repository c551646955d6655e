/** Problems and results as files: CSV as people save it, read with care and written whole. */
package org.fairflow.io;
