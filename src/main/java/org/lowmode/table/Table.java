package org.lowmode.table;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lowmode.sweep.Column;
import org.lowmode.sweep.ResultRow;

/**
 * A table's columns, and how to take them from a row of type {@code R}.
 *
 * @param name also the name of its folder
 */
public record Table<R>(String name, List<Column<R>> columns) {
  public static final Table<ResultRow> RESULTS = new Table<>("results", ResultRow.COLUMNS);
  public static final Table<VectorRow> VECTORS = new Table<>("vectors", VectorRow.COLUMNS);

  public List<String> columnNames() {
    return columns.stream().map(Column::name).toList();
  }

  @Nullable Object[] values(R row) {
    @Nullable Object[] values = new Object[columns.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = columns.get(i).getter().apply(row);
    }
    return values;
  }

  Column.Type typeOf(String column) {
    return columns.stream()
        .filter(candidate -> candidate.name().equals(column))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException(name + " has no column " + column))
        .type();
  }
}
