package org.fairflow.io.internal;

import java.io.Serializable;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A row of column names, matched to a schema whatever their case, order, spacing and unit. */
public final class Header implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int LONGEST_NAME = 100;
  private static final Pattern REMARK = Pattern.compile("(?s)(.+?)[(\\[](?:in )?(.*)[)\\]]");
  private static final Pattern SUFFIX = Pattern.compile("(?s)(.+?)(?:[ _,]in)?[\\s_,]+([^\\s_]+)");
  private static final Map<String, String> SPELLED_OUT =
      Map.of(
          "linkname", "link",
          "linkid", "link",
          "flowname", "flow",
          "flowid", "flow",
          "minimumrate", "minrate",
          "maximumrate", "maxrate");
  private static final Map<String, String> OTHER_WORDS =
      Map.of(
          "weight", "priority|w|wt",
          "alpha", "α|a|alfa|fairness|utility",
          "min_rate", "min(imum|bw|bandwidth)?|ratemin|lower.*|floor|guarantee.*",
          "max_rate", "max(imum|bw|bandwidth)?|ratemax|upper.*|demand|limit|cap|peak.*|rate");

  private final Schema schema;
  private final String[] names;
  private final int[] positions;
  private final RateUnit[] units;
  private String repeated;

  /** Matches the cells of one row, which may turn out not to be a header. */
  public Header(Schema schema, List<String> cells) {
    this.schema = schema;
    names = cells.stream().map(Cells::trim).toArray(String[]::new);
    positions = new int[schema.columns().size()];
    units = new RateUnit[positions.length];
    Arrays.fill(positions, -1);
    // Exact names go first, so that "capacity (old)" beside "capacity" is just another column.
    match(false);
    match(true);
  }

  private void match(boolean loosely) {
    List<String> keys = schema.columns().stream().map(Header::letters).toList();
    int[] earlier = positions.clone();
    for (int position = 0; position < names.length; position++) {
      String name = names[position].length() > LONGEST_NAME ? "" : names[position];
      RateUnit unit = null;
      if (loosely) {
        Matcher remark = REMARK.matcher(name);
        Matcher parts = remark.matches() ? remark : SUFFIX.matcher(name);
        unit = parts.matches() ? RateUnit.parse(parts.group(2).strip()).orElse(null) : null;
        if (unit != null && parts.group(2).strip().length() == 1) {
          unit = null; // "capacity B" is more likely a second scenario than bytes
        }
        name = unit != null || remark.matches() ? parts.group(1) : name;
      }
      String key = letters(name);
      int column = keys.indexOf(loosely ? SPELLED_OUT.getOrDefault(key, key) : key);
      if (column >= 0 && earlier[column] < 0) {
        repeated = positions[column] >= 0 ? schema.columns().get(column) : repeated;
        positions[column] = position;
        units[column] = unit;
      }
    }
  }

  /** Only the letters and digits, in lower case. */
  private static String letters(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFKC)
        .toLowerCase(Locale.ROOT)
        .replaceAll("[^\\p{L}\\p{N}]", "");
  }

  /** The number of the schema's columns that are present. */
  int found() {
    return (int) Arrays.stream(positions).filter(position -> position >= 0).count();
  }

  boolean isComplete() {
    return positions[0] >= 0 && positions[1] >= 0;
  }

  /** Why this cannot serve as the header, if so. */
  Optional<String> fault() {
    if (isComplete()) {
      return Optional.ofNullable(repeated).map(name -> "there are two columns named " + name);
    }
    List<String> needed = schema.columns().subList(0, Schema.REQUIRED);
    List<String> present = Arrays.stream(names).limit(8).map(Cells::quote).toList();
    return Optional.of(
        (found() == 0 ? "no header" : "no column " + needed.get(positions[0] < 0 ? 0 : 1))
            + ": the columns "
            + String.join(" and ", needed)
            + " are needed, separated by a comma, semicolon or tab, but this row has "
            + String.join(", ", present));
  }

  /** A warning for each unknown column that looks like an absent optional one. */
  List<String> misspellings() {
    List<String> warnings = new ArrayList<>();
    for (int position = 0; position < names.length; position++) {
      int here = position;
      String name = names[position];
      if (name.length() > LONGEST_NAME || Arrays.stream(positions).anyMatch(p -> p == here)) {
        continue;
      }
      String meant = null;
      int least = Integer.MAX_VALUE;
      for (int column = 0; column < positions.length; column++) {
        String known = schema.columns().get(column);
        int distance = distance(letters(name), letters(known));
        boolean isClose =
            distance <= (known.length() > 5 ? 2 : 1)
                || letters(name).contains(letters(known))
                || letters(name).matches(OTHER_WORDS.getOrDefault(known, known));
        if (positions[column] < 0 && isClose && distance < least) {
          meant = known;
          least = distance;
        }
      }
      if (meant != null) {
        warnings.add("column " + Cells.quote(name) + " is ignored; did you mean " + meant + "?");
      }
    }
    return warnings;
  }

  /** The edit distance, where swapping two neighbours is one edit. */
  private static int distance(String a, String b) {
    int[][] d = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          d[i][j] = i + j;
          continue;
        }
        int change = d[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        d[i][j] = Math.min(change, 1 + Math.min(d[i - 1][j], d[i][j - 1]));
        if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2)) {
          d[i][j] =
              Math.min(d[i][j], d[i - 2][j - 2] + (a.charAt(i - 2) == b.charAt(j - 1) ? 1 : 2));
        }
      }
    }
    return d[a.length()][b.length()];
  }

  Schema schema() {
    return schema;
  }

  /** The number of cells in the header's row. */
  int width() {
    return names.length;
  }

  /** The number of cells up to the last one that has a name. */
  int namedWidth() {
    int width = names.length;
    while (width > 0 && names[width - 1].isEmpty()) {
      width--;
    }
    return width;
  }

  /** Where a column of the schema stands in a row, or -1. */
  int position(int column) {
    return positions[column];
  }

  /** The unit that each column's name states, or null. */
  RateUnit[] units() {
    return units.clone();
  }
}
