package org.fairflow.display;

import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.font.FontRenderContext;
import java.util.List;
import java.util.stream.Stream;

/** The text of figures. At column width the usual size prints at 7.4 points. */
final class Lettering {
  static final float SIZE = 14;
  static final float SMALL = 12;
  static final float TINY = 10.5f;
  static final double LINE = 18;

  /** These have the same widths, so a figure keeps its layout whichever of them a viewer has. */
  static final List<String> FAMILIES = List.of("Helvetica", "Arial", "Liberation Sans");

  private static final String RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
  private static final String LEVEL = "0123456789−";
  private static final FontRenderContext CONTEXT = new FontRenderContext(null, true, true);
  private static final Font FALLBACK = new Font(Font.SANS_SERIF, Font.PLAIN, 1);

  private static final class Installed {
    static final Font FONT =
        FAMILIES.stream()
            .map(name -> new Font(name, Font.PLAIN, 1))
            .filter(font -> FAMILIES.contains(font.getFamily()))
            .findFirst()
            .orElse(FALLBACK);
  }

  private Lettering() {}

  /** Ten to a power, as in 10⁻⁴. */
  static String powerOfTen(int exponent) {
    return "10" + translate(Integer.toString(exponent).replace('-', '−'), LEVEL, RAISED);
  }

  static double width(String text, float size) {
    return runs(text, size).stream().mapToDouble(Run::width).sum();
  }

  /** The text, cut with an ellipsis if it is wider than the room. */
  static String fit(String text, float size, double room) {
    String fitted = text;
    int keep = Math.min(text.codePointCount(0, text.length()), 200);
    while (keep > 0 && width(fitted, size) > room) {
      fitted = text.substring(0, text.offsetByCodePoints(0, --keep)) + "…";
    }
    return fitted;
  }

  /** Draws text centred on y; the anchor puts x at its start (0), middle (0.5) or end (1). */
  static void draw(Graphics2D g, String text, float size, double x, double y, double anchor) {
    double left = x - anchor * width(text, size);
    for (Run run : runs(text, size)) {
      g.setFont(run.font());
      g.drawString(run.text(), (float) left, (float) (y + 0.35 * size - run.rise()));
      left += run.width();
    }
  }

  /** Few fonts have all superscripts, so they are set as small raised digits. */
  private static List<Run> runs(String text, float size) {
    String edges = String.format("(?<=[%1$s])(?![%1$s])|(?<![%1$s])(?=[%1$s])", RAISED);
    return Stream.of(Markup.oneLine(text).split(edges))
        .filter(part -> !part.isEmpty())
        .map(
            part ->
                RAISED.indexOf(part.charAt(0)) < 0
                    ? Run.of(part, size, 0)
                    : Run.of(translate(part, RAISED, LEVEL), 0.75f * size, 0.4 * size))
        .toList();
  }

  private static String translate(String text, String from, String to) {
    StringBuilder out = new StringBuilder();
    text.chars().forEach(c -> out.append(to.charAt(from.indexOf(c))));
    return out.toString();
  }

  private record Run(String text, Font font, double rise) {
    static Run of(String text, float size, double rise) {
      Font font = Installed.FONT.canDisplayUpTo(text) < 0 ? Installed.FONT : FALLBACK;
      return new Run(text, font.deriveFont(size), rise);
    }

    double width() {
      return font.getStringBounds(text, CONTEXT).getWidth();
    }
  }
}
