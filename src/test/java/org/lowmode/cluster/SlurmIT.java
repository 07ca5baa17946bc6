package org.lowmode.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lowmode.launch.Program;

/** Real Spark daemons, under stand-ins for sbatch and srun that run their task on this machine. */
class SlurmIT {
  @Test
  void queuesItselfStartsAClusterAndTakesItDown(@TempDir Path folder) throws Exception {
    Program.script(
        folder.resolve("bin/sbatch"),
        """
        echo "$*" >sbatch.arguments && cat >spooled-script
        SLURM_JOB_ID=$$ SLURM_JOB_NUM_NODES=2 SLURM_MEM_PER_NODE=4096 exec bash spooled-script\
        """);
    Program.script(
        folder.resolve("bin/srun"),
        """
        echo "$*" >srun.arguments && echo $$ >worker.pid
        cp "$SPARK_CONF_DIR/spark-defaults.conf" settings
        while [[ $1 == --* ]]; do shift; done
        exec "$@\"\
        """);
    Sample.write(folder);

    Sample.submit("submit-slurm", folder, "--nodes=2", "--time=10", "--")
        .args(Sample.SHORT, "--out", "my results")
        .firstOnPath(folder.resolve("bin"))
        .expect(0);

    Sample.assertSameAsEmbedded(Sample.SHORT, folder.resolve("my results"));
    assertThat(folder.resolve("sbatch.arguments"))
        .content()
        .contains("--wait", "--nodes=2 --time=10");
    assertThat(folder.resolve("srun.arguments")).content().contains("--ntasks=2", "--memory 1638m");
    assertThat(folder.resolve("settings"))
        .content()
        .containsPattern("spark.authenticate +true")
        .containsPattern("spark.authenticate.secret [0-9a-f]{64}");
    long worker = Long.parseLong(Files.readString(folder.resolve("worker.pid")).strip());
    assertThat(ProcessHandle.of(worker)).isEmpty();
    assertThat(folder).isDirectoryNotContaining("glob:**/lowmode-slurm-*");
  }
}
