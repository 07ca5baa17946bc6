package org.lowmode.order;

import java.util.Arrays;
import org.lowmode.matrix.OffDiagonal;

/**
 * An undirected graph without loops. The neighbours of v are at {@code start[v]} to {@code start[v
 * + 1] - 1}, in any order.
 */
final class Graph {
  final int[] start;
  final int[] neighbor;

  Graph(int[] start, int[] neighbor) {
    this.start = start;
    this.neighbor = neighbor;
  }

  /** The graph with an edge wherever the matrix or its transpose has an entry. */
  static Graph undirected(OffDiagonal rows) {
    if (rows.symmetric()) {
      return new Graph(rows.start(), rows.column());
    }
    OffDiagonal columns = rows.transpose();
    int[] start = new int[rows.size() + 1];
    int[] neighbor = new int[Math.multiplyExact(2, rows.column().length)];
    int end = 0;
    for (int v = 0; v < rows.size(); v++) {
      int p = rows.start()[v];
      int q = columns.start()[v];
      while (p < rows.start()[v + 1] || q < columns.start()[v + 1]) {
        int inRow = p < rows.start()[v + 1] ? rows.column()[p] : Integer.MAX_VALUE;
        int inColumn = q < columns.start()[v + 1] ? columns.column()[q] : Integer.MAX_VALUE;
        neighbor[end++] = Math.min(inRow, inColumn);
        p += inRow <= inColumn ? 1 : 0;
        q += inColumn <= inRow ? 1 : 0;
      }
      start[v + 1] = end;
    }
    return new Graph(start, neighbor);
  }

  int size() {
    return start.length - 1;
  }

  /** Twice the number of edges. */
  int arcs() {
    return start[size()];
  }

  int degree(int v) {
    return start[v + 1] - start[v];
  }

  /**
   * The graph among some vertices, numbered as they are listed.
   *
   * @param local workspace with a zero for each vertex, which is left so
   */
  Graph induced(int[] vertices, int[] local) {
    int bound = 0;
    for (int i = 0; i < vertices.length; i++) {
      local[vertices[i]] = i + 1;
      bound += degree(vertices[i]);
    }
    int[] newStart = new int[vertices.length + 1];
    int[] newNeighbor = new int[bound];
    int count = 0;
    for (int i = 0; i < vertices.length; i++) {
      for (int p = start[vertices[i]], end = start[vertices[i] + 1]; p < end; p++) {
        int j = local[neighbor[p]];
        if (j > 0) {
          newNeighbor[count++] = j - 1;
        }
      }
      newStart[i + 1] = count;
    }
    for (int v : vertices) {
      local[v] = 0;
    }
    return new Graph(newStart, newNeighbor);
  }

  /**
   * Appends to a queue, breadth first, what can be reached from a root through vertices of level 0,
   * and gives those vertices their distance plus one as level.
   *
   * @return the queue's new length
   */
  int search(int root, int[] level, int[] queue, int length) {
    int tail = length;
    queue[tail++] = root;
    level[root] = 1;
    for (int head = length; head < tail; head++) {
      int v = queue[head];
      int next = level[v] + 1;
      for (int p = start[v], end = start[v + 1]; p < end; p++) {
        int u = neighbor[p];
        if (level[u] == 0) {
          level[u] = next;
          queue[tail++] = u;
        }
      }
    }
    return tail;
  }

  /** The vertices of level 0, component by component and breadth first. Overwrites the levels. */
  int[] breadthFirst(int[] level) {
    int[] queue = new int[size()];
    int length = 0;
    for (int v = 0; v < queue.length; v++) {
      if (level[v] == 0) {
        length = search(v, level, queue, length);
      }
    }
    return length == queue.length ? queue : Arrays.copyOf(queue, length);
  }
}
