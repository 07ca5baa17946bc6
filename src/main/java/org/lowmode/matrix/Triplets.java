package org.lowmode.matrix;

import java.util.Arrays;
import org.lowmode.base.BadInputException;
import org.lowmode.base.Resources;

/** Exact entries in the order of their file. They grow with what is read, not what is claimed. */
public final class Triplets {
  /** Makes the error for a fault of the entry in a row and column, counted from zero. */
  public interface Faults {
    BadInputException at(int row, int column, String cause);
  }

  /** Counted: two row pointers, an uncertainty, and three exact sums of some twenty bytes each. */
  private static final int BYTES_PER_ROW = 80;

  /** Counted: while it is sorted, an entry has a key, a column, a value and a source. */
  private static final int SORTING_BYTES = 24;

  final DecimalList values = new DecimalList();
  final int mirror;
  int[] row = new int[16];
  int[] column = new int[16];

  private final Resources resources;
  private int size;

  /** Entry (j, i) is {@code mirror} times entry (i, j); with 0, it is given on its own. */
  public Triplets(int mirror, Resources resources) {
    this.mirror = mirror;
    this.resources = resources;
  }

  /** Adds an entry that is not zero. */
  public void add(int i, int j, DecimalAccumulator value) {
    place(i, j);
    values.append(value);
  }

  /** Adds a normal double. */
  public void add(int i, int j, double value) {
    place(i, j);
    values.append(value);
  }

  /** The matrix of this order, in which duplicates add up. Nothing may be added afterwards. */
  public ExactMatrix toMatrix(int order, PrintedPrecision printing, Faults faults) {
    resources.require(peakBytes() + (long) BYTES_PER_ROW * order);
    return SortedRows.of(this, order, printing, faults);
  }

  int size() {
    return size;
  }

  private void place(int i, int j) {
    if (size == row.length) {
      resources.checkpoint();
      resources.require(peakBytes());
      row = Arrays.copyOf(row, DecimalList.grown(size, size + 1L));
      column = Arrays.copyOf(column, row.length);
    }
    row[size] = i;
    column[size++] = j;
  }

  /** The heap that these entries and their sorted form need together. */
  private long peakBytes() {
    return values.bytes()
        + 8L * row.length
        + (Double.BYTES + (long) SORTING_BYTES * (mirror == 0 ? 1 : 2)) * size;
  }
}
