package org.fairflow.spark.internal;

import de.siegmar.fastcsv.writer.CsvWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.fairflow.internal.shard.ClusterSolution;
import org.fairflow.internal.shard.Slot;
import org.fairflow.io.internal.Csv;
import org.fairflow.io.internal.ResultRows;
import org.fairflow.io.internal.Schema;
import org.fairflow.problem.Problem;

/** Writes a result's CSV files into a folder that every machine sees. */
final class ResultWriter {
  private ResultWriter() {}

  /**
   * Each attempt at a task writes a file of its own, and those of the attempts that Spark accepted
   * are joined. So a task that dies or runs twice leaves no trace.
   */
  static void writeRates(Path folder, JavaPairRDD<Part, State> partitions) throws IOException {
    Path scratch = Files.createDirectory(folder.resolve("pieces"));
    String shared = scratch.toAbsolutePath().toString();
    List<String> pieces =
        partitions.map(both -> writePiece(shared, both._1(), both._2())).collect();
    Path rates = folder.resolve(Schema.RATES.fileName());
    Csv.write(rates, Schema.RATES.columns(), 0, row -> new String[0]);
    try (OutputStream joined = Files.newOutputStream(rates, StandardOpenOption.APPEND)) {
      for (String piece : pieces) {
        Files.copy(scratch.resolve(piece), joined);
        Files.delete(scratch.resolve(piece));
      }
    }
    FileUtils.deleteDirectory(scratch.toFile());
  }

  static void writeLinksAndHistory(Path folder, Problem links, ClusterSolution solution) {
    Csv.write(
        folder.resolve(Schema.PRICES.fileName()),
        Schema.PRICES.columns(),
        links.links(),
        i ->
            ResultRows.priceCells(
                links.linkName(i), solution.prices()[i], solution.loads()[i], links.capacity(i)));
    ResultRows.writeHistory(folder, solution.summary().history());
  }

  private static String writePiece(String folder, Part part, State state) {
    String name = TaskContext.get().taskAttemptId() + ".csv";
    double[] rates = state.shard().get(Slot.BEST);
    try {
      if (!Files.isWritable(Path.of(folder))) {
        throw new IOException("the executors must see this folder at the same path, as this user");
      }
      try (CsvWriter csv = Csv.writer(Files.newBufferedWriter(Path.of(folder, name)))) {
        for (int j = 0; j < rates.length; j++) {
          csv.writeRecord(
              ResultRows.rateCells(part.names().apply(j), rates[j], part.problem().isBlocked(j)));
        }
      }
      return name;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
