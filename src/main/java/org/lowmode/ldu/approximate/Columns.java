package org.lowmode.ldu.approximate;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Consecutive columns of the factor, and their part in a solve. The factor grows by such pages,
 * since its size is not known beforehand.
 *
 * <p>A solve works on {@link ApproximateLdl#WIDTH} interleaved vectors, in the order of
 * elimination. The lanes are written out, so that each stays in a register.
 */
final class Columns {
  /** Chosen: a page is small beside a large factor, and a call is cheap beside its page. */
  private static final int MOST_COLUMNS = 1 << 10;

  private static final int WIDTH = ApproximateLdl.WIDTH;
  private static final int STRETCH = RowPrefetch.STRETCH;

  private final int firstStep;
  private final int[] start = new int[MOST_COLUMNS + 1];
  private final double[] inversePivot = new double[MOST_COLUMNS];
  private int[] row;

  /** The entries of I − L. */
  private double[] multiplier;

  private @Nullable RowPrefetch prefetch;
  private int count;
  private int entries;
  private int leastRow = Integer.MAX_VALUE;

  Columns(int firstStep, int expectedEntries) {
    this.firstStep = firstStep;
    row = new int[expectedEntries];
    multiplier = new double[expectedEntries];
  }

  boolean isFull() {
    return count == MOST_COLUMNS;
  }

  int entries() {
    return entries;
  }

  long bytes() {
    return (long) ApproximateLdl.BYTES_PER_ENTRY * (MOST_COLUMNS + entries);
  }

  void addEntry(int vertex, double value) {
    if (entries == row.length) {
      resize(entries + entries / 2 + MOST_COLUMNS);
    }
    row[entries] = vertex;
    multiplier[entries++] = value;
  }

  void endColumn(double pivot) {
    inversePivot[count++] = 1 / pivot;
    start[count] = entries;
    if (isFull() && entries < row.length) {
      resize(entries);
    }
  }

  private void resize(int length) {
    row = Arrays.copyOf(row, length);
    multiplier = Arrays.copyOf(multiplier, length);
  }

  /**
   * Replaces each vertex by its step, once all are known.
   *
   * @param local whether neighbours have nearby numbers, as on a grid
   */
  void renumber(int[] step, boolean local) {
    prefetch = !local && RowPrefetch.pays(step.length - firstStep) ? new RowPrefetch() : null;
    for (int p = 0; p < entries; p++) {
      row[p] = step[row[p]];
      leastRow = Math.min(leastRow, row[p]);
    }
  }

  /** Whether none of these columns has a row in the steps before a later page ends. */
  boolean isFreeOf(Columns later) {
    return leastRow >= later.firstStep + later.count;
  }

  /** Adds the number of entries in each row to the place after it. */
  void countByRows(int[] counts) {
    for (int p = 0; p < entries; p++) {
      counts[row[p] + 1]++;
    }
  }

  /** Appends each entry to its row, which goes on at {@code next}. */
  void copyByRows(int[] next, int[] columns, double[] values) {
    for (int c = 0; c < count; c++) {
      for (int p = start[c]; p < start[c + 1]; p++) {
        int place = next[row[p]]++;
        columns[place] = firstStep + c;
        values[place] = multiplier[p];
      }
    }
  }

  void forward(double[] x) {
    for (int first = 0; first < count; first += STRETCH) {
      forward(x, first, prepare(x, first));
    }
  }

  void backward(double[] x) {
    for (int first = Math.floorDiv(count - 1, STRETCH) * STRETCH; first >= 0; first -= STRETCH) {
      gather(x, firstStep, first, prepare(x, first), start, row, multiplier, inversePivot);
    }
  }

  /** Gets ready for a stretch of columns, and returns its end. */
  private int prepare(double[] x, int first) {
    int last = Math.min(first + STRETCH, count);
    if (prefetch != null) {
      prefetch.read(x, row, start[first], start[last]);
    }
    return last;
  }

  private void forward(double[] x, int first, int last) {
    int[] rows = row;
    double[] values = multiplier;
    for (int c = first, at = WIDTH * (firstStep + c); c < last; c++, at += WIDTH) {
      double x0 = x[at];
      double x1 = x[at + 1];
      double x2 = x[at + 2];
      double x3 = x[at + 3];
      for (int p = start[c], end = start[c + 1]; p < end; p++) {
        int to = WIDTH * rows[p];
        double value = values[p];
        x[to] = Math.fma(value, x0, x[to]);
        x[to + 1] = Math.fma(value, x1, x[to + 1]);
        x[to + 2] = Math.fma(value, x2, x[to + 2]);
        x[to + 3] = Math.fma(value, x3, x[to + 3]);
      }
    }
  }

  /**
   * For each c from {@code last - 1} down to {@code first}, scales unknown {@code offset + c} and
   * adds to it the terms of sparse list c.
   *
   * @param scales null stands for ones
   */
  static void gather(
      double[] x,
      int offset,
      int first,
      int last,
      int[] start,
      int[] sources,
      double[] values,
      double @Nullable [] scales) {
    for (int c = last - 1, at = WIDTH * (offset + c); c >= first; c--, at -= WIDTH) {
      double scale = scales == null ? 1 : scales[c];
      double x0 = scale * x[at];
      double x1 = scale * x[at + 1];
      double x2 = scale * x[at + 2];
      double x3 = scale * x[at + 3];
      for (int p = start[c], end = start[c + 1]; p < end; p++) {
        int from = WIDTH * sources[p];
        double value = values[p];
        x0 = Math.fma(value, x[from], x0);
        x1 = Math.fma(value, x[from + 1], x1);
        x2 = Math.fma(value, x[from + 2], x2);
        x3 = Math.fma(value, x[from + 3], x3);
      }
      x[at] = x0;
      x[at + 1] = x1;
      x[at + 2] = x2;
      x[at + 3] = x3;
    }
  }
}
