package org.lowmode.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;

/** The ways in which rows are printed. */
enum Format {
  TABLE,
  CSV,
  JSON;

  /** Starts a listing with these column names. */
  RowPrinter printer(PrintWriter out, List<String> names) {
    return switch (this) {
      case TABLE -> new TablePrinter(out, names);
      case CSV -> new CsvPrinter(out, names);
      case JSON -> new JsonPrinter(out, names);
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
