package org.lowmode.cli;

import java.io.PrintWriter;
import java.util.List;
import picocli.CommandLine.Option;

/** The {@code --format} option of the commands that print rows. */
final class FormatOption {
  @Option(
      names = "--format",
      paramLabel = "F",
      description = "table (the default), csv, or json with one object a line.")
  private Format format = Format.TABLE;

  boolean isTable() {
    return format == Format.TABLE;
  }

  RowPrinter printer(PrintWriter out, List<String> names) {
    return format.printer(out, names);
  }
}
