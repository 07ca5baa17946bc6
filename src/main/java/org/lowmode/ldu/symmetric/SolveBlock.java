package org.lowmode.ldu.symmetric;

import java.util.Arrays;
import org.lowmode.order.Supernodes;

/**
 * Consecutive supernodes whose entries lie together, and that one thread solves with. A block works
 * on a short vector of its own: its columns, followed by the later rows that they reach.
 *
 * @param from the first supernode
 * @param to the supernode after the last
 * @param rows the supernodes' rows, as indices into the short vector
 * @param outside the unknowns of the later rows
 * @param hasHub whether some row takes so many updates that their sum must be compensated
 */
record SolveBlock(
    int from, int to, int entries, int largestFront, int[] rows, int[] outside, boolean hasHub) {
  private static final int MOST_PLAIN_UPDATES = 128;

  static SolveBlock of(Supernodes tree, int from, int to) {
    int firstColumn = tree.first()[from];
    int columns = tree.first()[to] - firstColumn;
    int[] outside = rowsOutside(tree, from, to);
    int[] rows = Arrays.copyOfRange(tree.rows(), tree.rowStart()[from], tree.rowStart()[to]);
    int[] updates = new int[columns + outside.length];
    int mostUpdates = 0;
    for (int p = 0; p < rows.length; p++) {
      int local = rows[p] - firstColumn;
      rows[p] = local < columns ? local : columns + Arrays.binarySearch(outside, rows[p]);
      mostUpdates = Math.max(mostUpdates, ++updates[rows[p]]);
    }
    Arrays.setAll(outside, i -> tree.order()[outside[i]]);
    long entries = 0;
    int largestFront = 0;
    for (int s = from; s < to; s++) {
      entries += tree.entries(s);
      largestFront = Math.max(largestFront, tree.width(s) + tree.rowCount(s));
    }
    return new SolveBlock(
        from,
        to,
        Math.toIntExact(entries),
        largestFront,
        rows,
        outside,
        mostUpdates > MOST_PLAIN_UPDATES);
  }

  /** A row outside the block is also a row of a supernode whose parent is outside it. */
  private static int[] rowsOutside(Supernodes tree, int from, int to) {
    int[] found = new int[0];
    int count = 0;
    for (int s = to - 1; s >= from; s = tree.lowest()[s] - 1) {
      int length = tree.rowCount(s);
      if (count + length > found.length) {
        found = Arrays.copyOf(found, 2 * count + length);
      }
      System.arraycopy(tree.rows(), tree.rowStart()[s], found, count, length);
      count += length;
    }
    Arrays.sort(found, 0, count);
    int distinct = 0;
    for (int i = 0; i < count; i++) {
      if (distinct == 0 || found[i] != found[distinct - 1]) {
        found[distinct++] = found[i];
      }
    }
    return Arrays.copyOf(found, distinct);
  }
}
