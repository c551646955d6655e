package org.fairflow.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.fairflow.network.Fixtures.file;
import static org.fairflow.network.Fixtures.flows;
import static org.fairflow.network.Fixtures.gml;
import static org.fairflow.network.Fixtures.nodes;
import static org.fairflow.network.Fixtures.read;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.fairflow.io.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class BadInputTest {
  private static final List<String> SPLINTERS =
      List.of(
          "",
          " ",
          "\n",
          "\t",
          "[",
          "]",
          "(",
          ")",
          "{",
          "}",
          "<",
          ">",
          "\"",
          "&",
          ":",
          ";",
          ",",
          "-",
          "~",
          "#",
          "|",
          "=",
          "0",
          "1e308",
          "1e999",
          "1e-320",
          "NaN",
          "inf",
          "null",
          "[]",
          "{}",
          "99999999999999999999",
          "&#0;",
          "&#55296;",
          "\u00a0",
          "\u2028",
          "<!DOCTYPE a [\u0001");

  static Stream<Arguments> faults() {
    return Stream.of(
        Arguments.of(" \n", 0, "the file is empty"),
        Arguments.of("link,capacity\nA,1", 0, "it starts with 'link,capacity'"),
        Arguments.of("<html></html>", 1, "the root element is 'html'"),
        Arguments.of("{\"type\": \"FeatureCollection\"}", 0, "no 'nodes'"),
        Arguments.of(Kite.TNTP.demands, 0, "demands but no links"),
        Arguments.of(gml(), 0, "no links"),
        Arguments.of(gml("A A"), 0, "no two nodes are connected"),
        changed(Kite.GML, "target 3", "target 9", 11, "'9', which is not among the nodes"),
        changed(Kite.GML, "id 1", "id 0", 5, "a second node has the id '0'"),
        changed(Kite.GML, "20.0", "-2", 9, "the capacity '-2' is negative"),
        changed(Kite.GML, "20.0", "20f", 9, "the capacity '20f' is not a number"),
        changed(Kite.GML, "weight 5", "weight -5", 10, "the weight '-5' is negative; --hops"),
        changed(Kite.GML, "\"D\"", "\"D", 7, "never closed"),
        changed(Kite.GML, "]\n]", "]\n", 12, "the file ends"),
        changed(Kite.GRAPHML, "</graph>", "", 18, "not valid XML"),
        changed(Kite.GRAPHML, "</graph>", "<hyperedge/></graph>", 17, "hyperedge"),
        changed(Kite.GRAPHML, " target=\"3\"", "", 16, "this edge has no 'target'"),
        changed(Kite.NODE_LINK, "20,", "20", 5, "not valid JSON"),
        changed(Kite.NODE_LINK, "\"3\": 7", "\"8\": 7", 1, "the demand's node '8' is not in"),
        changed(Kite.SNDLIB_NATIVE, "7.00", "seven", 18, "the demand 'seven' is not a number"),
        changed(Kite.SNDLIB_NATIVE, "( B C ) 20.00", "( B C )", 13, "expected the setup cost"),
        changed(Kite.SNDLIB_XML, "<target>D", "<target>E", 15, "'E', which is not among"),
        changed(Kite.REPETITA, "e7 3 2 1 40 9", "e7 3 2", 17, "expected 'label src dest weight"),
        changed(Kite.REPETITA, "NODES 4", "NODES 4000000000", 1, "over the limit of 10,000,000"),
        changed(Kite.TNTP, "LINKS> 8", "LINKS> 1e12", 3, "over the limit of 50,000,000"),
        changed(Kite.TNTP, "3 4 40 9 0 0.15", "3 4 40", 14, "a link needs"),
        changed(Kite.TNTP, "3 4 40", "3.5 4 40", 14, "the node '3.5' is not a whole number"),
        Arguments.of("graph [ ".repeat(100_000), 1, "over the limit of 100"),
        Arguments.of("{\"a\":".repeat(100_000), 1, "over the limit of 100"),
        Arguments.of("<graphml>".repeat(100_000), 1, "over the limit of 100"));
  }

  private static Arguments changed(Kite kite, String from, String to, int line, String cause) {
    return Arguments.of(kite.network.replace(from, to), line, cause);
  }

  @ParameterizedTest(name = "{index}: {2}")
  @MethodSource("faults")
  void aFaultNamesFileLineAndCause(String text, int line, String cause) {
    Path file = file(text);
    assertThatThrownBy(() -> Networks.read(file).problem())
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith(file + (line > 0 ? ", line " + line : "") + ": ")
        .hasMessageContaining(cause);
  }

  @Test
  void aBadMetricIsNoFaultWhenRoutingByHops() {
    assertThat(flows(read(gml("A B weight -1")).withHopRouting())).hasSize(2);
  }

  @Test
  void aDemandsFileMustGiveAFlow() {
    Network network = read(Kite.TNTP);
    assertThatThrownBy(() -> network.withDemands(file(Kite.TNTP.network)))
        .hasMessageEndingWith("lists no demands");
    assertThatThrownBy(() -> network.withDemands(file("Origin 1\n2 : 0;")).problem())
        .hasMessageEndingWith("no demand gives a flow: 1 zero");
    assertThatThrownBy(() -> network.withDemands(file("Origin 1\n2 : 1; 3 4;")))
        .hasMessageContaining("line 2: expected 'destination : trips;', but found '3 4'");
  }

  @Test
  void tooManyPairsAreRefusedButCanBeSampled() {
    StringBuilder ring = new StringBuilder("~ a ring of one-way links\n");
    IntStream.range(0, 8000).forEach(k -> ring.append(k + " " + (k + 1) % 8000 + " 1 1 1;\n"));
    Network network = read(ring.toString());
    assertThatThrownBy(network::problem).hasMessageContainingAll("63,992,000 flows", "--sample");
    assertThat(network.withSample(5, 1).problem().flows()).isEqualTo(5);
  }

  @Test
  void xmlLoadsNoEntityAndNoDtd() {
    String entity = "<!DOCTYPE graphml [<!ENTITY e SYSTEM \"" + file("private").toUri() + "\">]>";
    String dtd = "<!DOCTYPE graphml SYSTEM \"" + file("<!ENTITY e \"private\">").toUri() + "\">";
    for (String doctype : List.of(entity, dtd, "<!DOCTYPE graphml [<!ENTITY e \"private\">]>")) {
      String unused = Kite.GRAPHML.network.replace("<graphml", doctype + "<graphml");
      assertThat(nodes(read(unused))).containsExactly("A", "B", "C", "D");
      assertThatThrownBy(() -> read(unused.replace(">D<", ">&e;<")))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("entity")
          .hasMessageNotContaining("private");
    }
  }

  @Property(tries = 3000, seed = "1")
  void mutatedInputGivesAResultOrOurOwnError(@ForAll Kite kite, @ForAll long seed) {
    Random random = new Random(seed);
    boolean inDemands = kite.demands != null && random.nextInt(3) == 0;
    try {
      Network network = read(inDemands ? kite.network : mutated(kite.network, random));
      if (inDemands) {
        network = network.withDemands(file(mutated(kite.demands, random)));
      }
      assertThat(network.problem().flows()).isPositive();
      assertThat(network.problem().links()).isEqualTo(network.links().size());
      assertThat(nodes(network))
          .doesNotHaveDuplicates()
          .noneMatch(n -> n.isBlank() || n.contains("|"));
    } catch (InputException e) {
      assertThat(Path.of(e.file())).exists();
      assertThat(e.reason()).isNotBlank().doesNotContain("Exception").hasSizeLessThan(500);
    }
  }

  private static String mutated(String original, Random random) {
    List<String> pieces = new ArrayList<>(List.of(original.split("\\b|(?<=\\W)")));
    for (int changes = 1 + random.nextInt(3); changes > 0 && !pieces.isEmpty(); changes--) {
      int at = random.nextInt(pieces.size());
      String splinter = SPLINTERS.get(random.nextInt(SPLINTERS.size()));
      switch (random.nextInt(8)) {
        case 0 -> pieces.subList(at, pieces.size()).clear();
        case 1 -> pieces.subList(at, Math.min(pieces.size(), at + random.nextInt(30))).clear();
        case 2 -> pieces.set(at, pieces.get(random.nextInt(pieces.size())));
        case 3 -> pieces.add(at, splinter);
        default -> pieces.set(at, splinter);
      }
    }
    return String.join("", pieces);
  }
}
