package org.lowmode.ldu.approximate;

import java.util.List;
import org.lowmode.base.Parallel;

/**
 * A copy of the factor by rows, with which threads can share a forward substitution. The vertices
 * of a round are no neighbours, so each of their rows reads only earlier rounds. A row adds its
 * terms in the order of the columns, and so gives the bits that {@link Columns} does.
 */
final class Rows {
  /** Chosen: some microseconds of work, which outweigh handing it to a thread. */
  private static final int SHARED_ENTRIES = 4096;

  private final int[] start;
  private final int[] column;
  private final double[] multiplier;
  private final int[] roundEnds;
  private final boolean prefetches;

  /**
   * Copies a factor of fewer than 2³¹ entries.
   *
   * @param roundEnds the step after each round's last
   * @param local whether neighbours have nearby numbers, as on a grid
   */
  Rows(List<Columns> pages, int size, int[] roundEnds, boolean local) {
    this.roundEnds = roundEnds;
    prefetches = !local && RowPrefetch.pays(size);
    start = new int[size + 1];
    pages.forEach(page -> page.countByRows(start));
    for (int row = 0; row < size; row++) {
      start[row + 1] += start[row];
    }
    column = new int[start[size]];
    multiplier = new double[column.length];
    int[] next = start.clone();
    pages.forEach(page -> page.copyByRows(next, column, multiplier));
  }

  long bytes() {
    return 4L * start.length + (long) ApproximateLdl.BYTES_PER_ENTRY * column.length;
  }

  void forward(double[] x, int threads) {
    for (int round = 1; round < roundEnds.length; round++) {
      int first = roundEnds[round - 1];
      int count = roundEnds[round] - first;
      int shares = 1 + (start[first + count] - start[first]) / SHARED_ENTRIES;
      Parallel.forRanges(
          threads, count, 1 + count / shares, (from, to) -> forward(x, first + from, first + to));
    }
  }

  private void forward(double[] x, int from, int to) {
    if (prefetches) {
      new RowPrefetch().read(x, column, start[from], start[to]);
    }
    Columns.gather(x, 0, from, to, start, column, multiplier, null);
  }
}
