package org.fairflow.solve;

/** A valid problem that the chosen method cannot take. The message says why, and what can. */
public final class UnsupportedProblemException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  /** A refusal with this message. */
  public UnsupportedProblemException(String message) {
    super(message);
  }
}
