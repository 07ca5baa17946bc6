package org.lowmode.order;

import java.util.Arrays;
import org.lowmode.base.Resources;

/**
 * Nested dissection of a general graph: a separator goes after the pieces that it leaves, and small
 * pieces are ordered by minimum degree with the separators around them as a halo.
 *
 * <p>A refined level of a breadth-first search is cheap, and on regular meshes it is as good a
 * separator as any. The multilevel search runs beside it near the top, and further down only while
 * it keeps winning.
 */
final class GraphDissection {
  private static final int LEAF = 300;

  /** A branch drops the multilevel search after one clear loss, or this many draws in a row. */
  private static final int CHANCES = 2;

  private final Graph whole;
  private final Resources resources;
  private final Elimination result;
  private final int[] ones;

  /** Zero between uses. */
  private final int[] local;

  /** Zero for a vertex in no separator; else the last count of a halo that met it. */
  private final int[] lastVisit;

  private int visit;

  private GraphDissection(Graph whole, Resources resources) {
    this.whole = whole;
    this.resources = resources;
    result = new Elimination(whole.size());
    local = new int[whole.size()];
    lastVisit = new int[whole.size()];
    ones = new int[whole.size()];
    Arrays.fill(ones, 1);
  }

  static Elimination order(Graph graph, Resources resources) {
    GraphDissection dissection = new GraphDissection(graph, resources);
    int[] names = new int[graph.size()];
    Arrays.setAll(names, v -> v);
    dissection.orderPieces(graph, names, new int[names.length], CHANCES);
    return dissection.result;
  }

  /**
   * Orders each component of the vertices whose level is zero.
   *
   * @param names the number that each vertex has in the whole graph
   */
  private void orderPieces(Graph graph, int[] names, int[] level, int chances) {
    int[] queue = new int[names.length];
    int small = 0;
    for (int v = 0; v < names.length; v++) {
      if (level[v] == 0) {
        int end = graph.search(v, level, queue, small);
        if (end - small > LEAF) {
          int[] piece = Arrays.copyOfRange(queue, small, end);
          dissect(graph.induced(piece, local), rename(piece, piece.length, names), chances);
        } else {
          small = end;
        }
      }
    }
    if (small > 0) {
      orderLeaf(rename(queue, small, names));
    }
  }

  /** The graph is connected and numbered breadth first, so its last vertex is on its rim. */
  private void dissect(Graph graph, int[] names, int chances) {
    resources.checkpoint();
    int n = names.length;
    int[] queue = new int[n];
    Separator best = Separator.ofLevels(graph, ones, n - 1, queue).refine();
    best = best.cheaper(Separator.ofLevels(graph, ones, queue[n - 1], queue).refine());
    int chancesLeft = 0;
    if (chances > 0) {
      Separator found = Multilevel.separate(graph, ones, n);
      double ratio = found.cost() / best.cost();
      chancesLeft = ratio < 0.97 ? CHANCES : ratio < 1.1 ? chances - 1 : 0;
      best = best.cheaper(found);
    }
    if (!best.isUseful()) {
      orderLeaf(names);
      return;
    }
    int[] level = new int[n];
    int size = 0;
    for (int v = 0; v < n; v++) {
      if (best.side[v] == Separator.MIDDLE) {
        level[v] = 1;
        queue[size++] = v;
      }
    }
    int[] separator = rename(queue, size, names);
    result.countBlock(size, countHalo(graph, names));
    for (int v : separator) {
      lastVisit[v] = visit;
    }
    orderPieces(graph, names, level, chancesLeft);
    for (int v : separator) {
      result.add(v);
    }
  }

  private void orderLeaf(int[] names) {
    Elimination leaf = MinimumDegree.order(withHalo(names), names.length, resources);
    for (int v : leaf.order) {
      result.add(names[v]);
    }
    result.fill += leaf.fill;
    result.work += leaf.work;
  }

  /** Counts the neighbours that a piece has in the separators around it. */
  private int countHalo(Graph piece, int[] names) {
    int count = 0;
    visit++;
    for (int v = 0; v < names.length; v++) {
      if (piece.degree(v) < whole.degree(names[v])) {
        for (int p = whole.start[names[v]]; p < whole.start[names[v] + 1]; p++) {
          int u = whole.neighbor[p];
          if (lastVisit[u] > 0 && lastVisit[u] < visit) {
            lastVisit[u] = visit;
            count++;
          }
        }
      }
    }
    return count;
  }

  /**
   * The graph of some vertices and, after them, their other neighbours, with no edge among those.
   */
  private Graph withHalo(int[] names) {
    int interior = names.length;
    int arcs = 0;
    for (int v = 0; v < interior; v++) {
      local[names[v]] = v + 1;
      arcs += whole.degree(names[v]);
    }
    int[] halo = new int[arcs];
    int[] start = new int[interior + arcs + 2];
    int size = interior;
    int[] neighbor = new int[(int) Math.min(2L * arcs, whole.arcs())];
    int end = 0;
    for (int v = 0; v < interior; v++) {
      for (int p = whole.start[names[v]]; p < whole.start[names[v] + 1]; p++) {
        int u = whole.neighbor[p];
        if (local[u] == 0) {
          halo[size - interior] = u;
          local[u] = ++size;
        }
        neighbor[end++] = local[u] - 1;
        start[local[u]] += local[u] > interior ? 1 : 0;
      }
      start[v + 1] = end;
    }
    for (int h = interior; h < size; h++) {
      start[h + 1] += start[h];
      local[halo[h - interior]] = 0;
    }
    int[] next = Arrays.copyOf(start, size + 1);
    for (int v = 0; v < interior; v++) {
      local[names[v]] = 0;
      for (int p = start[v]; p < start[v + 1]; p++) {
        if (neighbor[p] >= interior) {
          neighbor[next[neighbor[p]]++] = v;
        }
      }
    }
    return new Graph(Arrays.copyOf(start, size + 1), neighbor);
  }

  private static int[] rename(int[] vertices, int count, int[] names) {
    int[] renamed = new int[count];
    for (int i = 0; i < count; i++) {
      renamed[i] = names[vertices[i]];
    }
    return renamed;
  }
}
