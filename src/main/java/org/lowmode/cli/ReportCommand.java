package org.lowmode.cli;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.lowmode.report.Report;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code report} command. */
@Command(description = "Write one HTML page of plots and tables, which works offline.")
final class ReportCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "DIR", description = "The output folder of a run: a path or Hadoop URI.")
  private String dir = "";

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "The page's path or Hadoop URI; by default DIR/report.html.")
  private @Nullable String file;

  @Override
  public Integer call() throws IOException {
    spec.commandLine().getOut().println(Report.write(dir, file));
    return ExitCode.OK;
  }
}
