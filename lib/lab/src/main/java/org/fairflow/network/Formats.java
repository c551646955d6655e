package org.fairflow.network;

import static org.fairflow.io.internal.Cells.quote;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.fairflow.io.internal.Heap;
import org.fairflow.io.internal.Input;

/** Recognizes a file's format from how it starts, and reads it. */
final class Formats {
  private static final int HEAD = 1 << 16;

  // Bytes of heap for each byte of text, as formats are parsed to a tree or taken row by row.
  private static final int TREE = 8;
  private static final int ROWS = 1;

  private interface Reader {
    void read(Input input, NetworkFile into);
  }

  private record Format(Pattern sign, int heapPerByte, Reader reader) {
    Format(String sign, int heapPerByte, Reader reader) {
      this(
          Pattern.compile(sign, Pattern.CASE_INSENSITIVE | Pattern.MULTILINE), heapPerByte, reader);
    }
  }

  /** The first whose sign is found wins. */
  private static final List<Format> FORMATS =
      List.of(
          new Format("\\A\\{", TREE, (input, into) -> NodeLink.read(JsonTree.parse(input), into)),
          new Format(
              "\\A(~|<(NUMBER OF|FIRST THRU|TOTAL OD|END OF|ORIGINAL HEADER))", ROWS, Tntp::read),
          new Format("^\\h*+<END OF METADATA>|\\AOrigin\\h+\\d", ROWS, Tntp::read),
          new Format("\\A<", TREE, Formats::readXml),
          new Format("\\A\\?SNDlib|^\\h*+(NODES|DEMANDS)\\h*+\\(", ROWS, Sndlib::readNative),
          new Format("\\bgraph\\s*+\\[", TREE, Gml::read),
          new Format("^\\h*+(NODES|DEMANDS)\\h++[-+]?\\d", ROWS, Repetita::read));

  private Formats() {}

  static NetworkFile network(Path path) {
    NetworkFile file = read(path);
    if (file.edges.isEmpty()) {
      throw file.at(0)
          .fault(
              file.listsDemands()
                  ? "this file has demands but no links; name the network file, and give this one"
                      + " with --demands (withDemands in Java)"
                  : "the network has no links");
    }
    return file;
  }

  static NetworkFile demands(Path path) {
    NetworkFile file = read(path);
    if (!file.listsDemands()) {
      throw file.at(0).fault("this file lists no demands");
    }
    return file;
  }

  private static NetworkFile read(Path path) {
    NetworkFile file = new NetworkFile(path);
    Input input = Input.open(path, file.warnings::add);
    String head = input.head(HEAD).stripLeading();
    if (head.isEmpty()) {
      throw file.at(0).fault("the file is empty");
    }
    for (Format format : FORMATS) {
      if (format.sign().matcher(head).find()) {
        Heap.require(path, (double) format.heapPerByte() * input.size(), "reading it");
        return Heap.guard(path, () -> fill(format, input, file));
      }
    }
    throw file.at(0)
        .fault(
            "this is not GML, GraphML, SNDlib, TNTP, REPETITA or node-link JSON; it starts with "
                + quote(head.lines().findFirst().orElseThrow()));
  }

  private static NetworkFile fill(Format format, Input input, NetworkFile file) {
    format.reader().read(input, file);
    return file;
  }

  private static void readXml(Input input, NetworkFile into) {
    Element root = XmlTree.parse(input);
    switch (root.name()) {
      case "graphml" -> GraphMl.read(root, into);
      case "network" -> Sndlib.readXml(root, into);
      default ->
          throw root.place()
              .fault(
                  "the root element is "
                      + quote(root.name())
                      + ", not GraphML's 'graphml' or SNDlib's 'network'");
    }
  }
}
