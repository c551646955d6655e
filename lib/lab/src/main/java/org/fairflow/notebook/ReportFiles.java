package org.fairflow.notebook;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import org.fairflow.display.Export;
import org.knowm.xchart.internal.chartpart.Chart;
import tech.tablesaw.api.Table;

/** Saves a notebook's figures and tables beside its report. */
final class ReportFiles {
  private final Path folder;
  private final Set<String> names = new HashSet<>();
  private Object lastKept;

  ReportFiles(Path folder) {
    this.folder = folder;
  }

  /** Saves a figure or table in every format. */
  synchronized void keep(String name, Object item) {
    if (!names.add(name)) {
      throw new IllegalArgumentException("keep: the name '" + name + "' is used twice");
    }
    save(item, name);
    lastKept = item;
  }

  /** Saves what a cell shows without naming it, as figure-1.svg, table-1.csv and so on. */
  synchronized void shown(Object item) {
    if (item != lastKept) {
      String kind = item instanceof Table ? "table-" : "figure-";
      int number = 1;
      while (!names.add(kind + number)) {
        number++;
      }
      save(item, kind + number + (item instanceof Table ? ".csv" : ".svg"));
    }
  }

  private void save(Object item, String file) {
    if (item instanceof Table table) {
      Export.save(table, folder.resolve(file));
    } else {
      Export.save((Chart<?, ?>) item, folder.resolve(file));
    }
  }
}
