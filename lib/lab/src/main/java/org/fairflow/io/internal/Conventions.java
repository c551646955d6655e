package org.fairflow.io.internal;

import java.nio.charset.Charset;
import java.util.function.Consumer;

/**
 * What the user says about files that cannot say it themselves.
 *
 * @param codePage the encoding of text that is not Unicode, or null
 * @param decimalMark a point or a comma, or 0 to infer it
 * @param unit the unit of bare rates and of the problem, or null
 * @param warnings where warnings go
 */
public record Conventions(
    Charset codePage, char decimalMark, RateUnit unit, Consumer<String> warnings) {
  /** Everything inferred, and warnings on standard error. */
  public static final Conventions INFERRED =
      new Conventions(null, (char) 0, null, warning -> System.err.println("warning: " + warning));
}
