package org.lowmode.launch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lowmode.launch.Program.lowmode;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.jar.JarFile;
import java.util.zip.ZipEntry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lowmode.launch.Program.Output;

/** The commands that start no Spark, through the launcher and the shaded jar. */
class LauncherIT {
  @TempDir Path folder;

  @Test
  void worksThroughAChainOfLinksFromAnotherFolder() throws Exception {
    Path bin = Files.createDirectory(folder.resolve("my bin"));
    Files.createSymbolicLink(folder.resolve("first"), Program.SCRIPTS.resolve("lowmode"));
    Files.createSymbolicLink(bin.resolve("lowmode"), Path.of("../first"));
    assertThat(new Program("bash", "my bin/lowmode", "--version").in(folder).expect(0))
        .isEqualTo(new Output("lowmode " + System.getProperty("lowmode.version") + "\n", ""));
  }

  @ParameterizedTest
  @CsvSource({"C", "xx_YY.UTF-8"})
  void readsNonAsciiArgumentsUnderAnAsciiOrMissingLocale(String locale) throws Exception {
    // The script spells the characters in bytes, so the locale of the test itself does not matter.
    String script =
        """
        name=$'\\xc3\\xa9.mtx'
        printf '%%%%MatrixMarket matrix array real general\\n1 1\\n2\\n' >"$name"
        "$0" solve operator=matrix "file=$name" $'\\xcf\\x81=0.5' --format json; code=$?
        rm "$name"; exit $code\
        """;
    Program solve = new Program("bash", "-c", script, Program.SCRIPTS.resolve("lowmode"));
    assertThat(solve.env("LC_ALL", locale).in(folder).expect(0).out())
        .contains("\"eigenvalue\":2.5,");
  }

  @Test
  void aLargeCaseGetsTheVectorKernelAndNoWarning() throws Exception {
    Path log = folder.resolve("classes.log");
    Output output =
        lowmode("solve", "operator=laplacian", "dim=3", "mesh=32")
            .env("LOWMODE_JAVA_OPTS", "-Xlog:class+load:file=" + log)
            .expect(0);
    assertThat(output.err()).isEmpty();
    assertThat(Files.readString(log))
        .contains("org.lowmode.kernel.VectorKernel")
        .doesNotContain("org.apache.spark");
  }

  /** The heap grows by some 100 MB in small pages, so a collection for each megabyte fails. */
  @Test
  void aGrowingHeapTakesFewFullCollections() throws Exception {
    Path log = folder.resolve("collections.log");
    lowmode("solve", "operator=laplacian", "dim=3", "mesh=64", "method=davidson", "--memory=1g")
        .env("LOWMODE_JAVA_OPTS", "-Xms32m -Xlog:gc:file=" + log)
        .expect(0);
    assertThat(Files.readAllLines(log))
        .filteredOn(line -> line.contains("Pause Full"))
        .hasSizeLessThan(50);
  }

  /** Java calls a store "top" that was written at an exit, and never compiles parts of it. */
  @Test
  void solveLoadsItsClassesFromAStoreThatWasMadeFromAList() throws Exception {
    Path log = folder.resolve("classes.log");
    lowmode("solve", "operator=laplacian", "dim=2", "mesh=8")
        .env("LOWMODE_JAVA_OPTS", "-Xlog:class+load:file=" + log)
        .expect(0);
    assertThat(Files.readAllLines(log))
        .anyMatch(line -> line.endsWith(".SymmetricSolver source: shared objects file"))
        .noneMatch(line -> line.endsWith("(top)"));
  }

  @ParameterizedTest
  @CsvSource({
    "JAVA_TOOL_OPTIONS, -Xmx200m, --version, 200",
    "JDK_JAVA_OPTIONS, -Xmx200m -XX:+UseSerialGC, --version, 200",
    "JAVA_OPTS, -Xmx200m, --version, 200",
    "LOWMODE_MEMORY, 0.5GB, --version, 512",
    "LOWMODE_MEMORY, 1g, --memory=300m, 300",
    "JAVA_OPTS, -Xmx200m, --memory=300m, 300"
  })
  void theUserSetsTheHeap(String variable, String value, String option, long mebibytes)
      throws Exception {
    Program help = lowmode(option, "--help").env("LOWMODE_JAVA_OPTS", "-XX:+PrintCommandLineFlags");
    assertThat(help.env(variable, value).expect(0).out())
        .contains("-XX:MaxHeapSize=" + (mebibytes << 20) + " ");
  }

  @ParameterizedTest
  @CsvSource({
    "solve --memory lots, 'lots' is not a size",
    "solve --memory, --memory needs a value",
    "solve --master yarn, query and export use a cluster",
    "run job --out x --master mars, 'mars' is none of",
    "run job --out x --conf executor.memory=1g, spark.NAME=VALUE",
    "run job --out x --deploy-mode cluster, a cluster's --master",
    "solve operator=laplacian mseh=8, mesh",
    "slove, solve"
  })
  void badInputExitsWith2AndNoStackTrace(String arguments, String message) throws Exception {
    Output output = lowmode((Object[]) arguments.split(" ")).expect(2);
    assertThat(output.out()).isEmpty();
    assertThat(output.err()).contains(message).doesNotContain("\tat ");
  }

  @Test
  void completionOffersTheCommands() throws Exception {
    String script =
        """
        source <("$0" completion)
        COMP_WORDS=(lowmode s) COMP_CWORD=1 COMP_LINE='lowmode s'
        _complete_lowmode
        printf '%s\\n' "${COMPREPLY[@]}\"\
        """;
    Output output = new Program("bash", "-c", script, Program.SCRIPTS.resolve("lowmode")).expect(0);
    assertThat(output.out().lines()).containsExactlyInAnyOrder("solve", "status");
  }

  @Test
  void noClassOfTheJarCanClashWithAClusters() throws Exception {
    try (JarFile jar = new JarFile("target/lowmode.jar")) {
      assertThat(jar.stream().map(ZipEntry::getName).filter(name -> name.endsWith(".class")))
          .contains("org/lowmode/shaded/picocli/CommandLine.class")
          .allMatch(name -> name.startsWith("org/lowmode/"));
    }
  }
}
