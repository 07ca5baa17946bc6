package org.lowmode.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lowmode.base.InputFile;
import org.lowmode.base.TextStreams;

class JobSourcesTest {
  @TempDir Path folder;

  @Test
  void pathsMeanWhatTheyMeanToTheShell() throws IOException {
    Path jobs = Files.createDirectories(folder.resolve("project/jobs"));
    Files.writeString(jobs.resolve("job.yaml"), "job");
    Path matrix = Files.writeString(folder.resolve("project/a:b [1]%20.mtx"), "matrix");
    Path link = Files.createSymbolicLink(folder.resolve("link"), jobs);
    JobSources sources = sources(link.resolve("job.yaml"));
    assertThat(TextStreams.read(sources.job(), 100)).isEqualTo("job");
    for (String path : new String[] {"../a:b [1]%20.mtx", matrix.toString(), "file:" + matrix}) {
      assertThat(TextStreams.read(sources.resolve(path), 100)).isEqualTo("matrix");
    }
  }

  @Test
  void aFileThatChangesAfterItsDigestIsRefused() throws IOException {
    Path matrix = Files.writeString(folder.resolve("a.mtx"), "before");
    InputFile file = sources(Files.writeString(folder.resolve("job.yaml"), "")).resolve("a.mtx");
    assertThat(file.digest()).hasSize(64);
    Files.writeString(matrix, "and afterwards");
    assertThatThrownBy(file::open).hasMessageContaining("changed while the run was going");
  }

  private static JobSources sources(Path job) {
    return new JobSources(job.toString(), new Configuration(false));
  }
}
