package org.lowmode.table;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lowmode.operator.Nodes;
import org.lowmode.sweep.Column;
import org.lowmode.sweep.Column.Type;

/**
 * One entry of a mode shape.
 *
 * @param entry its index from 0; the table numbers nodes from 1, as Matrix Market numbers rows
 */
public record VectorRow(
    String sweep, String caseId, int mode, int entry, Nodes nodes, double value) {
  static final List<Column<VectorRow>> COLUMNS =
      List.of(
          new Column<>("sweep", Type.TEXT, VectorRow::sweep),
          new Column<>("case_id", Type.TEXT, VectorRow::caseId),
          new Column<>("mode", Type.INT, VectorRow::mode),
          new Column<>("node", Type.INT, row -> row.entry + 1),
          new Column<>("x", Type.DOUBLE, row -> row.coordinate(0)),
          new Column<>("y", Type.DOUBLE, row -> row.coordinate(1)),
          new Column<>("z", Type.DOUBLE, row -> row.coordinate(2)),
          new Column<>("value", Type.DOUBLE, VectorRow::value));

  private @Nullable Double coordinate(int axis) {
    return axis < nodes.dimension() ? nodes.coordinate(entry, axis) : null;
  }
}
