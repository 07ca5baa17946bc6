package org.lowmode.order;

import org.lowmode.base.Resources;
import org.lowmode.matrix.OffDiagonal;

/**
 * A fill-reducing order for a matrix with no grid. It depends on the pattern alone.
 *
 * <p>Trees that hang on the graph go first, since they cause no fill. Dense rows go last, since
 * every step would have to scan them. The rest is renumbered so that neighbours lie close in
 * memory, and ordered by minimum degree. Where that leaves much work, nested dissection is tried
 * too, and the order with less work is kept.
 */
public final class GraphOrdering {
  /** Below this work per entry of the factor, a dissection takes longer than it can save. */
  private static final double WORTH_DISSECTING = 450;

  private GraphOrdering() {}

  /** The unknown that is eliminated at each step. The pattern must be symmetric. */
  public static int[] of(OffDiagonal symmetricPattern, Resources resources) {
    Graph graph = new Graph(symmetricPattern.start(), symmetricPattern.column());
    int n = graph.size();
    resources.require(symmetricPattern.bytes() + 120L * n + 40L * graph.arcs());
    int[] order = new int[n];
    int[] taken = new int[n];
    int[] degree = new int[n];
    int count = peelTrees(graph, degree, taken, order);
    int last = n;
    double dense = Math.max(16, 10 * Math.sqrt(n - count));
    for (int v = n - 1; v >= 0; v--) {
      if (taken[v] == 0 && degree[v] > dense) {
        taken[v] = 1;
        order[--last] = v;
      }
    }
    int[] core = graph.breadthFirst(taken);
    for (int v : orderCore(graph.induced(core, new int[n]), resources).order) {
      order[count++] = core[v];
    }
    return order;
  }

  private static Elimination orderCore(Graph core, Resources resources) {
    Elimination greedy = MinimumDegree.order(core, core.size(), resources);
    if (greedy.work <= WORTH_DISSECTING * greedy.fill) {
      return greedy;
    }
    Elimination dissected = GraphDissection.order(core, resources);
    return dissected.work < greedy.work ? dissected : greedy;
  }

  /** Takes vertices with at most one neighbour left while there are any, and counts them. */
  private static int peelTrees(Graph graph, int[] degree, int[] taken, int[] order) {
    for (int v = 0; v < degree.length; v++) {
      degree[v] = graph.degree(v);
    }
    int count = 0;
    for (int leaf = 0; leaf < degree.length; leaf++) {
      int v = leaf;
      while (taken[v] == 0 && degree[v] <= 1) {
        taken[v] = 1;
        order[count++] = v;
        if (degree[v] == 1) {
          int p = graph.start[v];
          while (taken[graph.neighbor[p]] != 0) {
            p++;
          }
          v = graph.neighbor[p];
          degree[v]--;
        }
      }
    }
    return count;
  }
}
