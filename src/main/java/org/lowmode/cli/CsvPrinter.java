package org.lowmode.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** RFC 4180 with a header. Text that a spreadsheet would run as a formula gets an apostrophe. */
final class CsvPrinter implements RowPrinter {
  private static final Pattern FORMULA = Pattern.compile("[\\t\\r\\n]|[\\s\\h]*+[-=+@－＝＋＠]");
  private static final Pattern NUMBER = Pattern.compile("-\\d++(\\.\\d++)?([eE][-+]?\\d++)?");

  /** Semicolons and tabs separate cells in some locales. */
  private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;\\t\\r\\n]");

  private final PrintWriter out;

  CsvPrinter(PrintWriter out, List<String> names) {
    this.out = out;
    row(names);
  }

  @Override
  public void row(List<? extends @Nullable Object> values) {
    StringJoiner line = new StringJoiner(",");
    for (Object value : values) {
      String cell = RowPrinter.cell(value);
      line.add(value instanceof Number ? cell : guarded(cell));
    }
    // Readers skip an empty line, and would lose a row that holds a lone null.
    out.append(line.length() == 0 ? "\"\"" : line.toString()).append('\n');
  }

  private static String guarded(String text) {
    boolean formula = FORMULA.matcher(text).lookingAt() && !NUMBER.matcher(text).matches();
    String inert = formula ? "'" + text : text;
    return NEEDS_QUOTES.matcher(inert).find() ? '"' + inert.replace("\"", "\"\"") + '"' : inert;
  }

  @Override
  public void close() {
    out.flush();
  }
}
