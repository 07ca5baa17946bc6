package org.lowmode.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.lowmode.launch.Program;
import org.lowmode.table.DuckDb;

/** The job that every cluster runs, and the bits that embedded Spark gives for it. */
final class Sample {
  static final String SHORT = "short.yaml";

  /** The short job and one more sweep, which leaves time to kill a run. */
  static final String LONG = "long.yaml";

  static final String MATRIX = "data/a ring.mtx";

  private static final String SWEEPS =
      """
      sweeps:
        - {name: ring, operator: matrix, file: data/a ring.mtx, as: laplacian, k: 3}
        - {name: cube, operator: laplacian, dim: 3, mesh: 24, c: 1 + x * y, solver: [aldu, cholesky]}
        - {name: beam, operator: beam, mesh: [16, 32, 64], stiffness: exp(x), vectors: true}
      """;
  private static final String MORE =
      """
        - name: more
          operator: laplacian
          dim: 2
          mesh: 256
          rho: a * (1 + sin(x))
          params: {a: {linspace: [1, 2, 100]}}
      """;

  /** A sweep to append, whose case fits no executor. */
  static final String HUGE = "  - {name: huge, operator: laplacian, dim: 3, mesh: 900}\n";

  private static Path embedded;

  private Sample() {}

  /** Writes both job files and the matrix into a folder. */
  static void write(Path folder) throws IOException {
    Files.createDirectories(folder.resolve(MATRIX).getParent());
    Files.writeString(
        folder.resolve(MATRIX),
        """
        %%MatrixMarket matrix coordinate real symmetric
        4 4 4
        2 1 1
        3 2 1e-20
        4 3 3
        4 1 1e-30
        """);
    Files.writeString(folder.resolve(SHORT), SWEEPS);
    Files.writeString(folder.resolve(LONG), SWEEPS + MORE);
  }

  /** Checks the tables of a run of this job against the embedded run's, bit for bit. */
  static void assertSameAsEmbedded(String job, Path out) throws Exception {
    String rows =
        job.equals(LONG) ? "ORDER BY ALL" : "WHERE sweep NOT IN ('more', 'huge') ORDER BY ALL";
    for (String table : List.of("results", "vectors", "convergence")) {
      String columns = "COLUMNS(c -> c NOT IN ('seconds', 'factor_seconds', 'finished_at'))";
      assertThat(DuckDb.select(columns, out.resolve(table), rows))
          .as(table)
          .isNotEmpty()
          .isEqualTo(DuckDb.select(columns, embedded().resolve(table), rows));
    }
  }

  /** Checks a run of the ring alone, whose file may have been named by another path. */
  static void assertSameRing(Path out) throws Exception {
    String columns = "case_id, mode, eigenvalue, error_estimate";
    String rows = "WHERE sweep = 'ring' ORDER BY mode";
    assertThat(DuckDb.select(columns, out.resolve("results"), rows))
        .hasSize(3)
        .isEqualTo(DuckDb.select(columns, embedded().resolve("results"), rows));
  }

  /** One of the submit scripts. Its JVM only waits and commits, so it is spared the JIT's work. */
  static Program submit(String script, Path folder, Object... arguments) {
    return new Program(Program.SCRIPTS.resolve(script))
        .args(arguments)
        .env("LOWMODE_JAVA_OPTS", "-XX:TieredStopAtLevel=1")
        .env("SPARK_LOCAL_IP", "127.0.0.1")
        .in(folder);
  }

  private static synchronized Path embedded() throws Exception {
    if (embedded == null) {
      Path folder = Program.ROOT.resolve("target/embedded-sample");
      new Program("rm", "-rf", folder).expect(0);
      write(folder);
      Program.lowmode("run", LONG, "--out", "out").in(folder).expect(0);
      embedded = folder.resolve("out");
    }
    return embedded;
  }
}
