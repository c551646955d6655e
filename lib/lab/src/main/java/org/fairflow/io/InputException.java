package org.fairflow.io;

import java.util.OptionalLong;

/** Input that cannot be used. The message reads {@code file, line 7: cause}. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final String file;
  private final long line;
  private final String reason;

  /**
   * A fault in a file as a whole.
   *
   * @param file the file's path, or a name for input that is not a file
   * @param reason what is wrong and, where known, how to mend it
   */
  public InputException(Object file, String reason) {
    this(file, 0, reason);
  }

  /**
   * A fault on one line of a file.
   *
   * @param file the file's path, or a name for input that is not a file
   * @param line the line, counted from 1; 0 or less if unknown
   * @param reason what is wrong and, where known, how to mend it
   */
  public InputException(Object file, long line, String reason) {
    super(file + (line > 0 ? ", line " + line : "") + ": " + reason);
    this.file = file.toString();
    this.line = line;
    this.reason = reason;
  }

  /** {@return the file at fault} */
  public String file() {
    return file;
  }

  /** {@return the line at fault, counted from 1, if the fault is on one line} */
  public OptionalLong line() {
    return line > 0 ? OptionalLong.of(line) : OptionalLong.empty();
  }

  /** {@return what is wrong, without the file and line} */
  public String reason() {
    return reason;
  }
}
