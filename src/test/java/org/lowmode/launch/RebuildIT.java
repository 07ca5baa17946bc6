package org.lowmode.launch;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lowmode.launch.Program.Output;
import org.lowmode.launch.Program.Running;

/** When the launcher builds, in a checkout whose mvn and java are stand-ins. */
class RebuildIT {
  @TempDir Path folder;
  private Path checkout;
  private Path source;

  @BeforeEach
  void layOutACheckout() throws Exception {
    checkout = folder.resolve("a checkout");
    source = Files.createDirectories(checkout.resolve("src/main")).resolve("A.java");
    Files.writeString(source, "first");
    Files.createFile(checkout.resolve("pom.xml"));
    new Program("cp", "-R", Program.SCRIPTS, checkout).expect(0);
    Program.script(folder.resolve("bin/java"), "cat \"$CHECKOUT/target/lowmode.jar\"");
    Program.script(
        folder.resolve("bin/mvn"),
        """
        cd "$CHECKOUT" && mkdir -p target/spark/jars && echo build >>builds
        text=$(cat src/main/*) && echo half >target/lowmode.jar && sleep 0.3
        [[ $text != broken ]] || { echo "A.java: does not compile"; exit 1; }
        [[ $text != edited ]] || printf 'edited again' >src/main/A.java
        printf %s "$text" >target/lowmode.jar\
        """);
  }

  @Test
  void buildsOnlyAfterAChange() throws Exception {
    assertThat(launcher().expect(0)).isEqualTo(new Output("first", "lowmode: building the jar\n"));
    assertThat(launcher().expect(0)).isEqualTo(new Output("first", ""));
    Path added = Files.writeString(source.resolveSibling("B.java"), ", second");
    assertThat(launcher().expect(0).out()).isEqualTo("first, second");
    Files.delete(added);
    assertThat(launcher().expect(0).out()).isEqualTo("first");
  }

  @Test
  void launchersThatStartTogetherShareOneBuild() throws Exception {
    try (Running one = launcher().start();
        Running two = launcher().start()) {
      one.await(() -> Files.exists(checkout.resolve("target/lowmode.jar")));
      assertThat(launcher().expect(0).out()).isEqualTo("first");
      assertThat(one.expect(0).out()).isEqualTo("first");
      assertThat(two.expect(0).out()).isEqualTo("first");
    }
    assertThat(Files.readAllLines(checkout.resolve("builds"))).hasSize(1);
  }

  @Test
  void theJarOfAFailedBuildIsNeverStarted() throws Exception {
    Files.writeString(source, "broken");
    for (int attempt = 0; attempt < 2; attempt++) {
      Output output = launcher().expect(1);
      assertThat(output.out()).isEmpty();
      assertThat(output.err()).contains("A.java: does not compile");
    }
  }

  @Test
  void anEditDuringTheBuildIsBuiltNextTime() throws Exception {
    Files.writeString(source, "edited");
    assertThat(launcher().expect(0).out()).isEqualTo("edited");
    assertThat(launcher().expect(0).out()).isEqualTo("edited again");
  }

  private Program launcher() {
    return new Program(checkout.resolve("submit-scripts/lowmode"), "--version")
        .env("CHECKOUT", checkout)
        .env("JAVA_HOME", folder)
        .firstOnPath(folder.resolve("bin"));
  }
}
