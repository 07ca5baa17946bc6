package org.lowmode.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import org.lowmode.table.Progress;
import org.lowmode.table.Progress.Tally;
import org.lowmode.table.Store;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code lowmode status}. */
@Command(
    name = "status",
    description = "Count the cases done, failed and left in DIR, also while a run is going.")
final class StatusCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "DIR", description = "The output folder of a run.")
  private String dir = "";

  @Mixin private FormatOption format = new FormatOption();

  @Override
  public Integer call() throws IOException {
    Progress progress = Progress.of(Store.open(dir));
    PrintWriter out = spec.commandLine().getOut();
    try (RowPrinter printer =
        format.printer(out, List.of("sweep", "cases", "done", "failed", "left"))) {
      for (Tally tally : progress.sweeps()) {
        printer.row(
            List.of(tally.sweep(), tally.cases(), tally.done(), tally.failed(), tally.left()));
      }
    }
    if (format.isTable()) {
      out.println();
      out.println(sentence(progress));
    }
    return ExitCode.OK;
  }

  private static String sentence(Progress progress) {
    Tally all = progress.total();
    String counts = all.done() + " done, " + all.failed() + " failed, " + all.left() + " left. ";
    if (progress.runner().isPresent()) {
      return counts + "A run is going: " + progress.runner().get() + ".";
    }
    return counts
        + "No run is going"
        + (all.left() > 0 ? "; repeat the run command to resume." : ".");
  }
}
