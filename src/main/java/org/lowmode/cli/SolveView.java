package org.lowmode.cli;

import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lowmode.base.Numbers;
import org.lowmode.sweep.ResultRow;

/** One case's rows for a terminal: what differs by mode in a table, and the rest below it. */
final class SolveView {
  private SolveView() {}

  static void print(List<ResultRow> rows, PrintWriter out) {
    ResultRow first = rows.get(0);
    if (first.mode() == null) {
      out.println(first.status().word() + ": " + first.message());
      out.flush();
      return;
    }
    Map<String, Function<ResultRow, @Nullable Object>> columns = new LinkedHashMap<>();
    columns.put("mode", ResultRow::mode);
    columns.put("eigenvalue", ResultRow::eigenvalue);
    if (rows.stream().anyMatch(row -> !Objects.equals(row.eigenvalueImag(), 0.0))) {
      columns.put("eigenvalue_imag", ResultRow::eigenvalueImag);
    }
    columns.put("error_estimate", row -> roundedUp(row.errorEstimate()));
    if (first.reference() != null) {
      columns.put("reference", ResultRow::reference);
    }
    columns.put("status", row -> row.status().word());
    try (RowPrinter printer = Format.TABLE.printer(out, List.copyOf(columns.keySet()))) {
      for (ResultRow row : rows) {
        List<@Nullable Object> values = new ArrayList<>();
        columns.values().forEach(column -> values.add(column.apply(row)));
        printer.row(values);
      }
    }
    out.printf(
        Locale.ROOT,
        "%nn = %d, %s, %s, %d iterations, %.3f s%n",
        first.n(),
        first.solver(),
        first.method(),
        first.iterations(),
        first.seconds());
    rows.stream().map(ResultRow::message).filter(Objects::nonNull).distinct().forEach(out::println);
    out.flush();
  }

  /** Two digits, and still an upper estimate. */
  private static @Nullable Double roundedUp(@Nullable Double estimate) {
    if (estimate == null || !Double.isFinite(estimate)) {
      return estimate;
    }
    BigDecimal decimal = Numbers.decimal(estimate);
    return decimal.round(new MathContext(2, RoundingMode.CEILING)).doubleValue();
  }
}
