package org.fairflow.io;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.fairflow.io.internal.Cells;
import org.fairflow.io.internal.Conventions;
import org.fairflow.io.internal.Csv;
import org.fairflow.io.internal.Header;
import org.fairflow.io.internal.ProblemRows;
import org.fairflow.io.internal.RateUnit;
import org.fairflow.io.internal.Schema;
import org.fairflow.io.internal.Sheet;
import org.fairflow.problem.Problem;
import tech.tablesaw.api.FloatColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * Reads problems, with settings for files that are ambiguous. It is immutable, and every fault in
 * the input is an {@link InputException}.
 *
 * <pre>{@code
 * ProblemFiles.reader().decimalMark(',').unit("Gbit/s").read(Path.of("backbone"));
 * }</pre>
 */
public final class ProblemReader {
  private final Conventions given;

  ProblemReader(Conventions given) {
    this.given = given;
  }

  /** Sets the code page of files that are not Unicode, in place of windows-1252 and a warning. */
  public ProblemReader encoding(Charset codePage) {
    return new ProblemReader(
        new Conventions(codePage, given.decimalMark(), given.unit(), given.warnings()));
  }

  /** Sets the decimal mark, a point or a comma, in place of what each file's numbers show. */
  public ProblemReader decimalMark(char mark) {
    if (mark != '.' && mark != ',') {
      throw new IllegalArgumentException("the decimal mark is '.' or ',', not '" + mark + "'");
    }
    return new ProblemReader(
        new Conventions(given.codePage(), mark, given.unit(), given.warnings()));
  }

  /** Sets the unit of rates that have none, such as Gbit/s; the others are converted to it. */
  public ProblemReader unit(String unit) {
    return new ProblemReader(
        new Conventions(
            given.codePage(), given.decimalMark(), RateUnit.of(unit), given.warnings()));
  }

  /** Sends warnings here in place of standard error. */
  public ProblemReader warnings(Consumer<String> listener) {
    return new ProblemReader(
        new Conventions(given.codePage(), given.decimalMark(), given.unit(), listener));
  }

  /** Reads links.csv and flows.csv from a folder. */
  public Problem read(Path folder) {
    return read(Csv.locate(folder, Schema.LINKS), Csv.locate(folder, Schema.FLOWS));
  }

  /** Reads two CSV files of any name. */
  public Problem read(Path links, Path flows) {
    return ProblemRows.read(links, flows, given);
  }

  /** Reads two tables with the columns of the two files; errors count rows from 0. */
  public Problem read(Table links, Table flows) {
    return ProblemRows.read(
        sheet("the links table", links, Schema.LINKS),
        sheet("the flows table", flows, Schema.FLOWS),
        given.unit());
  }

  private Sheet sheet(String name, Table table, Schema schema) {
    List<Column<?>> columns = table.columns();
    Sheet.Rows rows =
        visitor -> {
          boolean goOn = true;
          for (int k = 0; goOn && k < table.rowCount(); k++) {
            int row = k;
            goOn = visitor.visit(row + 1L, columns.stream().map(c -> cell(c, row)).toList());
          }
        };
    Header header = new Header(schema, table.columnNames());
    return new Sheet(name, new Csv.Layout(Sheet.NO_SEPARATOR, 0, header), rows, given);
  }

  /** Numbers go by their value, since a column prints them rounded. */
  private String cell(Column<?> column, int row) {
    if (column.isMissing(row)) {
      return "";
    } else if (column instanceof FloatColumn floats) {
      return number(Double.parseDouble(Float.toString(floats.getFloat(row))));
    } else if (column instanceof NumericColumn<?> numbers && numbers.get(row) instanceof Double x) {
      return number(x);
    }
    return String.valueOf(column.get(row));
  }

  private String number(double value) {
    return Cells.number(value).replace('.', given.decimalMark() == ',' ? ',' : '.');
  }
}
