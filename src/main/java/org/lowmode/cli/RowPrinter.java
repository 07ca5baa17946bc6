package org.lowmode.cli;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lowmode.base.Json;
import org.lowmode.base.Numbers;

/** Prints rows as they come, in bounded memory and without losing a digit. */
interface RowPrinter extends AutoCloseable {
  /** Prints one value for each column: null, a number, a map, a list, or anything with a text. */
  void row(List<? extends @Nullable Object> values);

  /** Prints what is pending and flushes. The writer stays open. */
  @Override
  void close();

  /** A value as the text of one cell. */
  static String cell(@Nullable Object value) {
    if (value instanceof Number number) {
      return Numbers.typedText(number);
    }
    if (value instanceof Map<?, ?> || value instanceof List<?>) {
      return Json.write(value);
    }
    return value == null ? "" : value.toString();
  }
}
