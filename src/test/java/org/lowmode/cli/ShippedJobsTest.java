package org.lowmode.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The sweeps in jobs/ stay valid as the job format grows. */
class ShippedJobsTest {
  static List<Path> jobs() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("jobs"))) {
      return files.filter(file -> file.toString().endsWith(".yaml")).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("jobs")
  void passesADryRun(Path job, @TempDir Path folder) {
    StringWriter text = new StringWriter();
    PrintWriter out = new PrintWriter(text);
    int code = Main.execute(out, out, "run", job.toString(), "--out", folder + "/out", "--dry-run");
    assertThat(code).as(text.toString()).isZero();
    assertThat(text.toString()).containsPattern("to run +[1-9]");
    assertThat(folder).isEmptyDirectory();
  }
}
