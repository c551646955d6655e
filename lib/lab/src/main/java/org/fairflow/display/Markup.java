package org.fairflow.display;

import static java.util.Map.entry;
import static java.util.stream.Collectors.joining;

import de.siegmar.fastcsv.writer.CsvWriter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.fairflow.io.internal.Cells;
import org.fairflow.io.internal.Csv;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Cells as readable text, and tables as CSV, Markdown and LaTeX in which that text stays text. */
final class Markup {
  /** What LaTeX would obey or join into a ligature, and symbols that pdfLaTeX lacks in text. */
  private static final Map<Character, String> LATEX =
      Map.ofEntries(
          entry('\\', "\\textbackslash{}"),
          entry('~', "\\textasciitilde{}"),
          entry('^', "\\textasciicircum{}"),
          entry('<', "\\textless{}"),
          entry('>', "\\textgreater{}"),
          entry('|', "\\textbar{}"),
          entry('`', "\\textasciigrave{}"),
          entry('[', "{[}"),
          entry(']', "{]}"),
          entry('*', "{*}"),
          entry('∞', "$\\infty$"),
          entry('≤', "$\\le$"),
          entry('≥', "$\\ge$"),
          entry('α', "$\\alpha$"),
          entry('λ', "$\\lambda$"),
          entry('ρ', "$\\rho$"));

  private Markup() {}

  /** A cell for reading; a missing one is a dash among numbers and empty among words. */
  static String text(Column<?> column, int row) {
    if (column.isMissing(row)) {
      return isNumeric(column) ? Numbers.format(Double.NaN) : "";
    }
    return text(column.get(row));
  }

  static String text(Object value) {
    if (value instanceof Double || value instanceof Float) {
      return Numbers.format(((Number) value).doubleValue());
    } else if (value instanceof Number whole) {
      return Numbers.whole(whole.longValue());
    } else if (value instanceof Boolean flag) {
      return flag ? "yes" : "no";
    }
    return value == null ? Numbers.format(Double.NaN) : oneLine(value.toString());
  }

  /** A column's name as an axis label. */
  static String words(String column) {
    return column.replace('_', ' ');
  }

  /** Replaces line ends and whatever XML cannot hold. */
  static String oneLine(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Cs}\\x{FFFE}\\x{FFFF}\\p{Zl}\\p{Zp}]", " ");
  }

  static boolean isNumeric(Column<?> column) {
    return column instanceof NumericColumn;
  }

  static String csv(Table table) {
    StringWriter text = new StringWriter();
    CsvWriter out = Csv.writer(text);
    out.writeRecord(table.columnNames().stream().map(Cells::guard).toList());
    for (int r = 0; r < table.rowCount(); r++) {
      int at = r;
      out.writeRecord(table.columns().stream().map(c -> exact(c, at)).toList());
    }
    try {
      out.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private static String exact(Column<?> column, int row) {
    if (column.isMissing(row)) {
      return "";
    }
    Object value = column.get(row);
    return value instanceof Double number ? Cells.number(number) : Cells.guard(value.toString());
  }

  static String markdown(Table table) {
    List<Column<?>> columns = table.columns();
    StringBuilder out = new StringBuilder();
    out.append(row(columns, "| ", " | ", " |\n", c -> escapeMarkdown(c.name())));
    out.append(row(columns, "| ", " | ", " |\n", c -> isNumeric(c) ? "---:" : "---"));
    for (int r = 0; r < table.rowCount(); r++) {
      int at = r;
      out.append(row(columns, "| ", " | ", " |\n", c -> escapeMarkdown(text(c, at))));
    }
    return out.toString();
  }

  static String latex(Table table) {
    List<Column<?>> columns = table.columns();
    StringBuilder out = new StringBuilder();
    out.append(row(columns, "\\begin{tabular}{", "", "}\n", c -> isNumeric(c) ? "r" : "l"));
    out.append(row(columns, "\\toprule\n", " & ", " \\\\\n", c -> escapeLatex(c.name())));
    out.append("\\midrule\n");
    for (int r = 0; r < table.rowCount(); r++) {
      int at = r;
      out.append(row(columns, "", " & ", " \\\\\n", c -> latexCell(c, at)));
    }
    return out.append("\\bottomrule\n\\end{tabular}\n").toString();
  }

  private static String row(
      List<Column<?>> columns,
      String open,
      String between,
      String close,
      Function<Column<?>, String> cell) {
    return columns.stream().map(cell).collect(joining(between, open, close));
  }

  private static String escapeMarkdown(String text) {
    return oneLine(text).replaceAll("[\\\\`*_\\[\\]<>|&$~]", "\\\\$0");
  }

  private static String latexCell(Column<?> column, int row) {
    String text = text(column, row);
    if (!isNumeric(column) || column.isMissing(row)) {
      return escapeLatex(text);
    }
    String power = text.replaceFirst("e(-?\\d+)", " \\\\times 10^{$1}");
    return "$" + power.replace(",", "{,}").replace("∞", "\\infty") + "$";
  }

  private static String escapeLatex(String text) {
    StringBuilder out = new StringBuilder();
    for (char c : oneLine(text).toCharArray()) {
      out.append("&%$#_{}".indexOf(c) >= 0 ? "\\" + c : LATEX.getOrDefault(c, String.valueOf(c)));
    }
    return out.toString().replaceAll("-(?=-)", "-{}");
  }
}
