package org.lowmode.cluster;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.lowmode.launch.Program;
import org.lowmode.launch.Program.Running;

/** A standalone master and its workers, on 127.0.0.1. Closing it ends all their processes. */
final class Standalone implements AutoCloseable {
  static final Path BUNDLED_SPARK = Program.ROOT.resolve("target/spark");
  private static final Pattern MASTER = Pattern.compile("spark://127\\.0\\.0\\.1:\\d+");

  private final Path sparkHome;
  private final Path folder;
  private final List<Running> daemons = new ArrayList<>();
  private String url = "";

  Standalone(Path sparkHome, Path folder) {
    this.sparkHome = sparkHome;
    this.folder = folder;
  }

  void start(int workers, int coresEach) throws Exception {
    Running master = daemon("master.Master");
    master.await(() -> MASTER.matcher(master.output().err()).find());
    url = MASTER.matcher(master.output().err()).results().findFirst().orElseThrow().group();
    for (int i = 0; i < workers; i++) {
      Path work = folder.resolve("worker-" + i);
      daemon("worker.Worker", "--cores", coresEach, "--memory", "4g", "--work-dir", work, url);
    }
    for (Running worker : daemons.subList(1, daemons.size())) {
      worker.await(() -> worker.output().err().contains("Successfully registered"));
    }
  }

  String url() {
    return url;
  }

  /** The executors and drivers that the workers are running. */
  List<ProcessHandle> children() {
    return daemons.stream().flatMap(daemon -> daemon.process().children()).toList();
  }

  /** The standard error of every executor so far, which opens with its command line. */
  List<String> executorLogs() throws IOException {
    List<String> logs = new ArrayList<>();
    try (Stream<Path> files = Files.walk(folder, 4)) {
      for (Path log : files.filter(f -> f.toString().matches(".*/app-.*/stderr")).toList()) {
        logs.add(Files.readString(log));
      }
    }
    return logs;
  }

  @Override
  public void close() {
    daemons.forEach(Running::close);
  }

  private Running daemon(String name, Object... arguments) throws IOException {
    Running daemon =
        new Program(Path.of(System.getProperty("java.home"), "bin", "java"))
            .args("@" + Program.ROOT.resolve("conf/spark-jvm.options"), "-XX:TieredStopAtLevel=1")
            .args("-Dspark.master.rest.enabled=false", "-Djava.io.tmpdir=" + folder)
            .args("-cp", sparkHome + "/jars/*", "org.apache.spark.deploy." + name)
            .args("--host", "127.0.0.1", "--port", 0, "--webui-port", 0)
            .args(arguments)
            .env("SPARK_LOCAL_IP", "127.0.0.1")
            .env("SPARK_HOME", sparkHome)
            .env("SPARK_SCALA_VERSION", sparkHome.equals(BUNDLED_SPARK) ? "2.13" : "2.12")
            .in(folder)
            .start();
    daemons.add(daemon);
    return daemon;
  }
}
