package org.fairflow.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.fairflow.io.MatrixMarket;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LinsolveCommandTest {
  private static final String DEFINITE = "2 2;2;1;1;3";

  @TempDir Path folder;
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  /** Options that end in .txt or .mtx are files in the folder. */
  private int linsolve(String matrix, String options) throws IOException {
    String text = "%%MatrixMarket matrix array real general;" + matrix;
    Files.writeString(folder.resolve("a.mtx"), text.replace(';', '\n'));
    Files.writeString(folder.resolve("b.txt"), "4\n7\n");
    String[] args =
        Stream.of(("linsolve a.mtx " + options).split(" "))
            .map(word -> word.matches(".*\\.(txt|mtx)") ? folder.resolve(word).toString() : word)
            .toArray(String[]::new);
    return Main.run(new PrintWriter(out), new PrintWriter(err), args);
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "gabp", "pcg", "cholesky"})
  void writesTheSolutionAndTheVariances(String method) throws IOException {
    String options = "--rhs b.txt --out x.txt --variances v.txt --method " + method;
    assertThat(linsolve(DEFINITE, options)).isZero();
    assertThat(MatrixMarket.readVector(folder.resolve("x.txt")))
        .containsExactly(new double[] {1, 2}, within(1e-12));
    assertThat(MatrixMarket.readVector(folder.resolve("v.txt")))
        .containsExactly(new double[] {0.6, 0.4}, within(1e-12));
    assertThat(err.toString()).contains("walk-summable (radius 0.408248)", "converged");
  }

  @Test
  void solvesForOnesAndPrintsByDefault() throws IOException {
    assertThat(linsolve("2 2;0;2;2;0", "")).isZero();
    assertThat(out).hasToString("0.5\n0.5\n");
  }

  @Test
  void writesItsBestAnswerWhenThereIsNoSolution() throws IOException {
    assertThat(linsolve("2 2;1;1;1;1", "--rhs b.txt --out x.txt")).isEqualTo(1);
    double[] x = MatrixMarket.readVector(folder.resolve("x.txt"));
    assertThat(x[0] + x[1]).isCloseTo(5.5, within(1e-12));
    assertThat(err.toString()).contains("stalled", "singular");
  }

  @ParameterizedTest
  @CsvSource({
    "2 1;1;1, --method auto, a.mtx: the matrix is rectangular",
    "2 2;1;2;3;4, --method gabp, a.mtx: the matrix is unsymmetric",
    "2 2;1;2;2;1, --method cholesky, not positive definite",
    "2 2;1;2;2;1, --variances v.txt, has no variances",
    "1 1;1, --rhs b.txt, b.txt: it holds 2 numbers",
    "1 1;0, --method auto, empty row",
    "1 1;1, --variances a.mtx, would overwrite",
    "1 1;1, --variances x.txt, would overwrite",
    "1 1;1, --method magic, unknown method",
    "1 1;1, --tol 0, tolerance must"
  })
  void refusesAndWritesNothing(String matrix, String options, String cause) throws IOException {
    assertThat(linsolve(matrix, options + " --out x.txt")).isEqualTo(2);
    assertThat(err.toString()).contains(cause);
    assertThat(folder.resolve("x.txt")).doesNotExist();
  }
}
