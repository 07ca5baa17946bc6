package org.lowmode.order;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Finds a separator of a connected graph in a much smaller image of it, after Karypis and Kumar
 * (1998): pairs of vertices are contracted along heavy edges, and the image's separator is refined
 * at each level on the way back. Unlike a level of a search, it is not misled by long edges or by
 * an uneven mesh.
 */
final class Multilevel {
  private static final int COARSEST = 100;
  private static final int TRIALS = 5;

  /** Vertices are visited at random within windows of this many, which stay in the cache. */
  private static final int WINDOW = 1024;

  private final Graph graph;
  private final int[] weight;
  private final int[] arcWeight;

  private Multilevel(Graph graph, int[] weight, int[] arcWeight) {
    this.graph = graph;
    this.weight = weight;
    this.arcWeight = arcWeight;
  }

  static Separator separate(Graph graph, int[] weight, long seed) {
    int[] arcWeight = new int[graph.arcs()];
    Arrays.fill(arcWeight, 1);
    int heaviest = 2 + 2 * (graph.size() / COARSEST);
    return new Multilevel(graph, weight, arcWeight).separate(heaviest, new SplittableRandom(seed));
  }

  private Separator separate(int heaviest, SplittableRandom random) {
    int n = graph.size();
    if (n <= COARSEST) {
      return separateDirectly(random);
    }
    int[] mate = match(heaviest, random);
    int[] image = new int[n];
    int count = 0;
    for (int v = 0; v < n; v++) {
      image[v] = mate[v] >= v ? count++ : image[mate[v]];
    }
    if (count > 0.9 * n) {
      return separateDirectly(random);
    }
    byte[] coarse = contract(mate, image, count).separate(heaviest, random).side;
    byte[] side = new byte[n];
    for (int v = 0; v < n; v++) {
      side[v] = coarse[image[v]];
    }
    return new Separator(graph, weight, side).refine();
  }

  private Separator separateDirectly(SplittableRandom random) {
    int[] queue = new int[graph.size()];
    Separator best = Separator.ofLevels(graph, weight, 0, queue).refine();
    for (int trial = 1; trial < TRIALS; trial++) {
      int root = trial % 2 == 1 ? queue[queue.length - 1] : random.nextInt(queue.length);
      best = best.cheaper(Separator.ofLevels(graph, weight, root, queue).refine());
    }
    return best;
  }

  /** Each vertex's partner, or itself. */
  private int[] match(int heaviest, SplittableRandom random) {
    int n = graph.size();
    int[] mate = new int[n];
    Arrays.fill(mate, -1);
    int[] visit = new int[Math.min(n, WINDOW)];
    for (int i = 0; i < visit.length; i++) {
      int j = random.nextInt(i + 1);
      visit[i] = visit[j];
      visit[j] = i;
    }
    for (int base = 0; base < n; base += WINDOW) {
      for (int offset : visit) {
        int v = base + offset;
        if (v < n && mate[v] < 0) {
          mate[v] = heaviestFreeNeighbor(v, mate, heaviest - weight[v]);
          mate[mate[v]] = v;
        }
      }
    }
    return mate;
  }

  private int heaviestFreeNeighbor(int v, int[] mate, int room) {
    int best = v;
    int most = 0;
    for (int p = graph.start[v], end = graph.start[v + 1]; p < end; p++) {
      int u = graph.neighbor[p];
      if (mate[u] < 0 && arcWeight[p] > most && weight[u] <= room) {
        most = arcWeight[p];
        best = u;
      }
    }
    return best;
  }

  private Multilevel contract(int[] mate, int[] image, int count) {
    int[] start = new int[count + 1];
    int[] neighbor = new int[graph.arcs()];
    int[] newArcWeight = new int[graph.arcs()];
    int[] newWeight = new int[count];
    int[] placed = new int[count];
    int end = 0;
    for (int v = 0; v < mate.length; v++) {
      if (mate[v] < v) {
        continue;
      }
      int c = image[v];
      for (int half = mate[v] == v ? 1 : 0; half < 2; half++) {
        int member = half == 0 ? v : mate[v];
        newWeight[c] += weight[member];
        for (int p = graph.start[member], last = graph.start[member + 1]; p < last; p++) {
          int d = image[graph.neighbor[p]];
          if (d != c) {
            if (placed[d] <= start[c]) {
              neighbor[end] = d;
              placed[d] = ++end;
            }
            newArcWeight[placed[d] - 1] += arcWeight[p];
          }
        }
      }
      start[c + 1] = end;
    }
    return new Multilevel(new Graph(start, neighbor), newWeight, newArcWeight);
  }
}
