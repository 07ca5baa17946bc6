package org.lowmode.cli;

import java.io.PrintWriter;
import java.util.List;
import org.lowmode.report.Summary.Block;

/** Prints a run's closing summary. */
final class SummaryPrinter {
  private SummaryPrinter() {}

  static void print(List<Block> blocks, PrintWriter out) {
    String gap = "";
    for (Block block : blocks) {
      out.append(gap);
      gap = "\n";
      // Sweep names and messages must not be taken by the terminal as commands.
      block.text().forEach(line -> out.append(line.replaceAll("\\p{Cc}", " ")).append('\n'));
      if (!block.headings().isEmpty()) {
        try (RowPrinter table = Format.TABLE.printer(out, block.headings())) {
          block.lines().forEach(table::row);
        }
      }
    }
    out.flush();
  }
}
