package org.lowmode.ldu.approximate;

import java.util.Arrays;
import org.lowmode.matrix.OffDiagonal;

/**
 * The off-diagonal entries that an elimination has left, as edges that may be parallel. A new edge
 * takes the place of an old one, so the graph never outgrows its first arrays.
 *
 * <p>Edge e is the arcs 2e and 2e + 1, each in the linked list of the vertex that it leaves. A
 * removed edge has the entry 0, and stays in its lists.
 */
final class Multigraph {
  static final int NONE = -1;

  /** An arc's target in the high half and its successor in the low: one cache miss, not two. */
  private final long[] arcs;

  private final double[] entry;
  private final int[] first;
  private final int[] degree;

  @SuppressWarnings("UnusedVariable") // Without it the compiler would drop the reads.
  private double sink;

  Multigraph(OffDiagonal matrix) {
    int n = matrix.size();
    int[] start = matrix.start();
    int[] column = matrix.column();
    arcs = new long[start[n]];
    entry = new double[start[n] / 2];
    first = new int[n];
    degree = new int[n];
    Arrays.fill(first, NONE);
    int edge = 0;
    for (int i = 0; i < n; i++) {
      for (int p = start[i]; p < start[i + 1] && column[p] < i; p++) {
        link(2 * edge, i, column[p]);
        link(2 * edge + 1, column[p], i);
        entry[edge++] = matrix.value()[p];
      }
    }
  }

  static long bytes(long vertices, long arcs) {
    return 8 * vertices + 12 * arcs;
  }

  private void link(int arc, int from, int to) {
    arcs[arc] = (long) to << 32 | Integer.toUnsignedLong(first[from]);
    first[from] = arc;
    degree[from]++;
  }

  /** Parallel edges count one by one. */
  int degree(int vertex) {
    return degree[vertex];
  }

  int first(int vertex) {
    return first[vertex];
  }

  int next(int arc) {
    return (int) arcs[arc];
  }

  int target(int arc) {
    return (int) (arcs[arc] >> 32);
  }

  double entry(int arc) {
    return entry[arc >> 1];
  }

  /**
   * Pulls the lists that begin with some arcs into the cache, and overwrites those arcs. One list
   * waits for memory at every step, whereas several walked in turn wait together.
   */
  void prefetch(int[] cursors, int count) {
    double sum = 0;
    for (int open = count; open > 0; ) {
      int kept = 0;
      for (int i = 0; i < open; i++) {
        int arc = cursors[i];
        if (arc != NONE) {
          sum += entry(arc);
          cursors[kept++] = next(arc);
        }
      }
      open = kept;
    }
    sink = sum;
  }

  /** Removes the edge of an arc that leaves the pivot. */
  void remove(int arc) {
    entry[arc >> 1] = 0;
    degree[target(arc)]--;
  }

  /** Moves the pivot's end of such an edge to another vertex, and gives it a new entry. */
  void move(int arc, int vertex, double value) {
    if (value == 0) {
      remove(arc);
      return;
    }
    entry[arc >> 1] = value;
    arcs[arc ^ 1] = (long) vertex << 32 | Integer.toUnsignedLong(next(arc ^ 1));
    link(arc, vertex, target(arc));
  }
}
