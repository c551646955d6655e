package org.fairflow.cli;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.fairflow.io.InputException;
import org.fairflow.io.internal.Output;
import org.fairflow.network.Network;
import org.fairflow.network.Networks;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "import",
    sortOptions = false,
    description = {
      "Turn a public network file into a problem folder.",
      "Each demand becomes a flow on a shortest path; with no demands, each ordered pair of"
          + " connected nodes does."
    })
final class ImportCommand implements Callable<Integer> {
  private static final String MAX_RATE = "max_rate";
  private static final String WEIGHT = "weight";

  @Spec CommandSpec spec;

  @Parameters(
      paramLabel = "NETWORK",
      description = "GML, GraphML, SNDlib, TNTP, REPETITA or node-link JSON, plain or gzipped.")
  Path file;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      required = true,
      description = "The folder for links.csv, flows.csv and network.json.")
  Path out;

  @Option(
      names = "--demands",
      paramLabel = "FILE",
      description = "TNTP trips, REPETITA demands or an SNDlib demand matrix.")
  Path demands;

  @Option(
      names = "--demand-as",
      paramLabel = "COLUMN",
      description = "What a demand sets: max_rate (default) or weight.")
  String demandAs = MAX_RATE;

  @Option(
      names = "--capacity",
      paramLabel = "C",
      description =
          "The capacity of links that have none (default: SNDlib's largest module, else the median"
              + " known capacity, else 1).")
  Double capacity;

  @Option(names = "--hops", description = "Route by fewest hops, not by the file's metric.")
  boolean hops;

  @Option(names = "--sample", paramLabel = "N", description = "Keep N flows, drawn at random.")
  Integer sample;

  @Option(names = "--seed", paramLabel = "S", description = "The sample's seed (default: 1).")
  Long seed;

  @Option(names = "--nodes", paramLabel = "FILE", description = "Coordinates: a TNTP node file.")
  Path nodes;

  @Override
  public Integer call() {
    boolean asWeights = demandAs.equalsIgnoreCase(WEIGHT);
    if (!asWeights && !demandAs.replace('-', '_').equalsIgnoreCase(MAX_RATE)) {
      throw new IllegalArgumentException("--demand-as is max_rate or weight, not " + demandAs);
    } else if (seed != null && sample == null) {
      throw new IllegalArgumentException("--seed needs --sample");
    } else if (Files.isDirectory(file)) {
      throw new InputException(file, "this is a folder, where a network file is needed");
    }
    Output.checkFolder(out);
    PrintWriter err = spec.commandLine().getErr();
    Network network = Networks.read(file).withWarningsTo(text -> err.println("warning: " + text));
    network = demands == null ? network : network.withDemands(demands);
    network = nodes == null ? network : network.withCoordinates(nodes);
    network = capacity == null ? network : network.withDefaultCapacity(capacity);
    network = sample == null ? network : network.withSample(sample, seed == null ? 1 : seed);
    network = asWeights ? network.withDemandsAsWeights() : network;
    network = hops ? network.withHopRouting() : network;
    network.write(out);
    int flows = network.problem().flows();
    PrintWriter report = spec.commandLine().getOut();
    report.println(network);
    report.println("wrote " + flows + (flows == 1 ? " flow to " : " flows to ") + out);
    return Main.DONE;
  }
}
