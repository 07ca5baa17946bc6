package org.lowmode.order;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.lowmode.matrix.OffDiagonal;

/** Graphs to order, and the fill that an order causes. */
final class Graphs {
  private final int size;
  private final List<int[]> edges = new ArrayList<>();

  Graphs(int size) {
    this.size = size;
  }

  void join(int u, int v) {
    if (u != v) {
      edges.add(new int[] {u, v});
    }
  }

  static Graphs mesh(int side, int dimension) {
    Graphs mesh = new Graphs((int) Math.pow(side, dimension));
    for (int v = 0; v < mesh.size; v++) {
      for (int stride = 1; stride < mesh.size; stride *= side) {
        if (v / stride % side + 1 < side) {
          mesh.join(v, v + stride);
        }
      }
    }
    return mesh;
  }

  /** The pattern, with its vertices renumbered at random. */
  OffDiagonal scrambled(Random random) {
    int[] name = new int[size];
    for (int v = 0; v < size; v++) {
      int u = random.nextInt(v + 1);
      name[v] = name[u];
      name[u] = v;
    }
    long[] arcs = new long[2 * edges.size()];
    int count = 0;
    for (int[] edge : edges) {
      arcs[count++] = (long) name[edge[0]] << 32 | name[edge[1]];
      arcs[count++] = (long) name[edge[1]] << 32 | name[edge[0]];
    }
    Arrays.sort(arcs);
    int[] start = new int[size + 1];
    int[] column = new int[count];
    count = 0;
    for (int p = 0; p < arcs.length; p++) {
      if (p == 0 || arcs[p] != arcs[p - 1]) {
        start[(int) (arcs[p] >> 32) + 1]++;
        column[count++] = (int) arcs[p];
      }
    }
    Arrays.parallelPrefix(start, Integer::sum);
    double[] value = new double[count];
    Arrays.fill(value, -1);
    return new OffDiagonal(start, Arrays.copyOf(column, count), value, true, null);
  }

  /** The entries of L below the diagonal, by walking each row's subtree of the elimination tree. */
  static long fill(OffDiagonal pattern, int[] order) {
    int n = order.length;
    int[] step = new int[n];
    for (int k = 0; k < n; k++) {
      step[order[k]] = k;
    }
    int[] parent = new int[n];
    int[] seen = new int[n];
    long fill = 0;
    for (int k = 0; k < n; k++) {
      for (int p = pattern.start()[order[k]]; p < pattern.start()[order[k] + 1]; p++) {
        for (int j = step[pattern.column()[p]]; j < k && seen[j] != k; j = parent[j]) {
          seen[j] = k;
          parent[j] = parent[j] == 0 ? k : parent[j];
          fill++;
        }
      }
    }
    return fill;
  }
}
