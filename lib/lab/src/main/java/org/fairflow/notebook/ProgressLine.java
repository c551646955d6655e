package org.fairflow.notebook;

import java.util.Locale;
import java.util.UUID;
import java.util.function.Consumer;
import org.fairflow.solve.Progress;
import org.fairflow.solve.Step;
import org.fairflow.solve.Summary;

/** One line of a cell's output that follows a solve or sweep. Short solves never show it. */
final class ProgressLine implements Progress, Consumer<String> {
  private static final long DELAY_NANOS = 500_000_000;
  private static final long INTERVAL_NANOS = 200_000_000;

  private final Kernel kernel;
  private long due = System.nanoTime() + DELAY_NANOS;
  private String id;

  ProgressLine(Kernel kernel) {
    this.kernel = kernel;
  }

  @Override
  public void step(Step step) {
    if (System.nanoTime() - due >= 0) {
      show(
          String.format(
              Locale.ROOT,
              "%s: step %,d, gap %.1e, %.1f s",
              step.method(),
              step.iteration(),
              step.gap(),
              step.seconds()));
    }
  }

  @Override
  public void finish(Summary summary) {
    accept("");
  }

  /** Shows a sweep's status at once, since the next may be long in coming; "" clears the line. */
  @Override
  public void accept(String status) {
    if (id != null || !status.isEmpty()) {
      show(status);
    }
  }

  private void show(String text) {
    if (id == null) {
      id = UUID.randomUUID().toString();
      kernel.show(id, text);
    } else {
      kernel.replace(id, text);
    }
    due = System.nanoTime() + INTERVAL_NANOS;
  }
}
