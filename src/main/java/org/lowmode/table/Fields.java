package org.lowmode.table;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A scanned row, read by column name. Only the getters named "optional" allow a null. */
public final class Fields {
  private final List<String> columns;
  private final @Nullable Object[] values;

  private Fields(List<String> columns, @Nullable Object[] values) {
    this.columns = columns;
    this.values = values;
  }

  /** As {@link Store#scan}. */
  public static void scan(Store store, Table<?> table, List<String> columns, Consumer<Fields> rows)
      throws IOException {
    store.scan(table, columns, values -> rows.accept(new Fields(columns, values)));
  }

  /** As {@link Store#scanCases}. */
  public static void scanCases(
      Store store, Table<?> table, Set<String> ids, List<String> columns, Consumer<Fields> rows)
      throws IOException {
    store.scanCases(table, ids, columns, values -> rows.accept(new Fields(columns, values)));
  }

  public @Nullable Object optional(String column) {
    return values[columns.indexOf(column)];
  }

  public @Nullable Double optionalNumber(String column) {
    return (Double) optional(column);
  }

  public String text(String column) {
    return (String) required(column);
  }

  public int integer(String column) {
    return (Integer) required(column);
  }

  public double number(String column) {
    return (Double) required(column);
  }

  /** Whether this row of {@code results} opens a case. */
  public boolean startsCase() {
    return optional("mode") == null || integer("mode") == 1;
  }

  /** What identifies a mode in any of the tables. */
  public List<Object> modeKey() {
    return List.of(text("sweep"), text("case_id"), integer("mode"));
  }

  private Object required(String column) {
    return Objects.requireNonNull(optional(column), column);
  }
}
