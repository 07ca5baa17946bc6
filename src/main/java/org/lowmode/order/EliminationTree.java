package org.lowmode.order;

import java.util.Arrays;
import org.lowmode.base.Parallel;
import org.lowmode.matrix.OffDiagonal;

/** The tree in which a column's parent is the first row below the diagonal in that column of L. */
final class EliminationTree {
  /** With fewer columns a thread is not worth its start. */
  static final int LEAST_SHARE = 1 << 14;

  /**
   * An order in which every subtree is consecutive.
   *
   * @param lowest the first step of each step's subtree
   */
  record Postorder(int[] order, int[] lowest) {}

  private final OffDiagonal pattern;
  private final int[] order;
  private final int[] position;

  /** A root has the number of columns, in both. */
  private final int[] parent;

  private final int[] ancestor;

  private EliminationTree(OffDiagonal pattern, int[] order) {
    this.pattern = pattern;
    this.order = order;
    position = inverse(order);
    parent = new int[order.length];
    Arrays.fill(parent, order.length);
    ancestor = parent.clone();
  }

  /**
   * An order with the same fill in which every subtree is consecutive, and each column comes
   * straight after its largest child.
   */
  static Postorder postorder(OffDiagonal pattern, int[] order, int threads) {
    int n = order.length;
    int[] parent = new EliminationTree(pattern, order).parents(threads);
    // Column n stands for a parent of all roots.
    int[] size = new int[n + 1];
    int[] largest = new int[n + 1];
    for (int j = 0; j < n; j++) {
      size[parent[j]] += ++size[j];
      largest[parent[j]] = Math.max(largest[parent[j]], size[j]);
    }
    // Once a column is placed, its size gives way to the step at which its subtree has room next.
    int[] room = size;
    int[] place = parent;
    int[] result = new int[n];
    int[] lowest = new int[n];
    room[n] = 0;
    largest[n] = 0;
    for (int j = n - 1; j >= 0; j--) {
      int up = parent[j];
      int count = size[j];
      if (count == largest[up]) {
        largest[up] = 0;
        place[j] = place[up] - 1;
      } else {
        room[up] += count;
        place[j] = room[up] - 1;
      }
      room[j] = place[j] + 1 - count;
      result[place[j]] = order[j];
      lowest[place[j]] = room[j];
    }
    return new Postorder(result, lowest);
  }

  static int[] inverse(int[] order) {
    int[] position = new int[order.length];
    for (int j = 0; j < order.length; j++) {
      position[order[j]] = j;
    }
    return position;
  }

  /**
   * Each thread takes a range of columns as if there were no others. That is right for a column
   * whose whole subtree lies in the range, as most do in a dissection. The rest are then done
   * again.
   */
  private int[] parents(int threads) {
    int n = order.length;
    int share = Math.max(LEAST_SHARE, (n - 1) / threads + 1);
    boolean[] reachesOut = new boolean[n + 1];
    Parallel.forRanges(
        threads,
        n,
        share,
        (from, to) -> {
          for (int j = from; j < to; j++) {
            reachesOut[j] = adopt(j, from);
          }
        });
    for (int j = 0; j < n && share < n; j++) {
      if (reachesOut[j]) {
        reachesOut[parent[j]] = true;
        parent[j] = n;
      }
      ancestor[j] = parent[j];
    }
    for (int j = share; j < n; j++) {
      if (reachesOut[j]) {
        adopt(j, 0);
      }
    }
    return parent;
  }

  /**
   * Liu's method: a column adopts the root of each subtree in which it has a neighbour. It passes
   * over neighbours before a step, and returns whether there were any.
   */
  private boolean adopt(int j, int from) {
    int[] column = pattern.column();
    boolean passedOver = false;
    for (int p = pattern.start()[order[j]], end = pattern.start()[order[j] + 1]; p < end; p++) {
      int i = position[column[p]];
      passedOver |= i < from;
      while (i >= from && i < j) {
        int next = ancestor[i];
        ancestor[i] = j;
        if (next == order.length) {
          parent[i] = j;
        }
        i = next;
      }
    }
    return passedOver;
  }
}
