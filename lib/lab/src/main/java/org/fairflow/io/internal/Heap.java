package org.fairflow.io.internal;

import java.util.function.Supplier;
import org.fairflow.io.InputException;

/** Turns a heap that is too small into advice. */
public final class Heap {
  private Heap() {}

  /** Refuses at once if {@code what}, which needs about this many bytes, cannot fit. */
  public static void require(Object file, double bytes, String what) {
    if (bytes > Runtime.getRuntime().maxMemory()) {
      throw new InputException(
          file, what + " would take " + size((long) bytes) + "; " + advice(bytes));
    }
  }

  /** Runs a reader, and blames the file if memory runs out. */
  public static <T> T guard(Object file, Supplier<T> reader) {
    try {
      return reader.get();
    } catch (OutOfMemoryError e) {
      throw new InputException(file, "out of memory while reading; " + advice());
    }
  }

  /** Says how large the heap is and how to raise it. */
  public static String advice() {
    return advice(2.0 * Runtime.getRuntime().maxMemory());
  }

  private static String advice(double wanted) {
    return "the Java heap is limited to "
        + size(Runtime.getRuntime().maxMemory())
        + ". Raise it with "
        + (System.getenv("FAIRFLOW_HOME") == null ? "the JVM option " : "FAIRFLOW_JAVA_OPTS=")
        + "-Xmx"
        + (long) Math.ceil(wanted / 0x1p30)
        + "g or more";
  }

  static String size(long bytes) {
    return bytes < 0x1p32 ? Math.round(bytes / 0x1p20) + " MB" : Math.round(bytes / 0x1p30) + " GB";
  }
}
