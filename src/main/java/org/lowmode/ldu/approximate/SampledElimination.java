package org.lowmode.ldu.approximate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.lowmode.base.Resources;
import org.lowmode.ldu.BreakdownException;
import org.lowmode.matrix.DominantMatrix;

/**
 * Eliminates the vertices of D(M, v) as Algorithm 1 does, but for the fill.
 *
 * <p>A pivot d = v + Σ wᵢ would join each two of its neighbours by wᵢwⱼ / d. Here the neighbours
 * are sorted by weight, and each is joined to just one later one, drawn by weight, with the sum of
 * all those edges. The expectation is the exact clique, and the tree keeps the graph connected. The
 * dominance v is passed on exactly, so nothing is ever subtracted.
 */
final class SampledElimination {
  private static final long SEED = 0x636c69717565L;

  /** Below this length an insertion sort beats the library's. */
  private static final int SHORT = 32;

  /** Measured: reading 16 to 48 pivots' lists ahead saves a third of the elimination. */
  private static final int LISTS_AHEAD = 32;

  final int[] step;

  final List<Columns> pages = new ArrayList<>();

  /** The step after each round's last. */
  final int[] roundEnds;

  /** Whether neighbours have nearby numbers, as on a grid. */
  final boolean local;

  private final Multigraph graph;
  private final double[] dominance;
  private final Resources resources;
  private final SplittableRandom random = new SplittableRandom(SEED);
  private long bytes;

  /** The last round in which a neighbour of each vertex was eliminated. */
  private final int[] touched;

  /** A vertex's place among the pivot's neighbours, if that place holds it. */
  private final int[] place;

  private final int[] cursors = new int[LISTS_AHEAD];
  private int[] neighbor = new int[SHORT];
  private int[] arcTo = new int[SHORT];
  private double[] entry = new double[SHORT];
  private long[] ranking = new long[SHORT];
  private double[] heavier = new double[SHORT];
  private Columns page = new Columns(0, 0);
  private int round;
  private int steps;

  /**
   * Runs the elimination.
   *
   * @param matrix its dominance is overwritten
   * @param heldBytes what the caller holds meanwhile
   */
  SampledElimination(DominantMatrix matrix, long heldBytes, Resources resources) {
    int n = matrix.size();
    this.resources = resources;
    bytes = heldBytes + workBytes(n, matrix.offDiagonal().column().length);
    resources.require(bytes);
    graph = new Multigraph(matrix.offDiagonal());
    dominance = matrix.dominance();
    step = new int[n];
    touched = new int[n];
    place = new int[n];
    pages.add(page);
    int[] left = new int[n];
    Arrays.setAll(left, i -> i);
    IntStream.Builder ends = IntStream.builder();
    for (int count = n; count > 0; ) {
      count = sweep(left, count);
      ends.add(steps);
    }
    roundEnds = ends.build().toArray();
    local = matrix.offDiagonal().grid() != null;
    pages.forEach(columns -> columns.renumber(step, local));
  }

  static long workBytes(long vertices, long arcs) {
    return Multigraph.bytes(vertices, arcs) + 24 * vertices;
  }

  /**
   * One round takes vertices of low degree, no two of them neighbours, and returns how many are
   * left. It goes by their numbers, which keeps whatever locality those have.
   */
  private int sweep(int[] left, int count) {
    round++;
    long sum = 0;
    for (int i = 0; i < count; i++) {
      sum += graph.degree(left[i]);
    }
    long limit = sum / count;
    int kept = 0;
    for (int i = 0, prefetched = 0; i < count; i++) {
      if (i == prefetched) {
        prefetched = prefetch(left, i, count, limit);
      }
      int vertex = left[i];
      if (isEligible(vertex, limit)) {
        eliminate(vertex);
      } else {
        left[kept++] = vertex;
      }
    }
    return kept;
  }

  private boolean isEligible(int vertex, long mostDegree) {
    return touched[vertex] != round && graph.degree(vertex) <= mostDegree;
  }

  /** Reads ahead for the next few likely pivots, and returns how far it has looked. */
  private int prefetch(int[] left, int from, int to, long mostDegree) {
    int found = 0;
    int i = from;
    for (; i < to && found < cursors.length; i++) {
      if (isEligible(left[i], mostDegree)) {
        cursors[found++] = graph.first(left[i]);
      }
    }
    graph.prefetch(cursors, found);
    return i;
  }

  private void eliminate(int pivot) {
    int count = gather(pivot);
    rank(count);
    double sum = 0;
    for (int i = count - 1; i >= 0; i--) {
      heavier[i] = sum;
      sum += Math.abs(entry[(int) ranking[i]]);
    }
    double d = dominance[pivot] + sum;
    if (!(d >= Double.MIN_NORMAL && d <= Double.MAX_VALUE)) {
      throw new BreakdownException("a pivot of the approximate factor is " + d);
    }
    for (int i = 0; i < count; i++) {
      int at = (int) ranking[i];
      double multiplier = -entry[at] / d;
      page.addEntry(neighbor[at], multiplier);
      dominance[neighbor[at]] += Math.abs(multiplier) * dominance[pivot];
      touched[neighbor[at]] = round;
      if (i + 1 < count) {
        int other = (int) ranking[draw(i, count)];
        graph.move(
            arcTo[at], neighbor[other], multiplier * Math.copySign(heavier[i], entry[other]));
      } else {
        graph.remove(arcTo[at]);
      }
    }
    page.endColumn(d);
    step[pivot] = steps++;
    if (page.isFull()) {
      turnPage();
    }
  }

  private void turnPage() {
    resources.checkpoint();
    bytes += page.bytes();
    resources.require(bytes);
    page = new Columns(steps, page.entries());
    pages.add(page);
  }

  /** Lists the pivot's neighbours, with parallel edges merged, and counts them. */
  private int gather(int pivot) {
    if (graph.degree(pivot) > neighbor.length) {
      int length = 2 * graph.degree(pivot);
      neighbor = new int[length];
      arcTo = new int[length];
      entry = new double[length];
      ranking = new long[length];
      heavier = new double[length];
    }
    int count = 0;
    for (int arc = graph.first(pivot); arc != Multigraph.NONE; arc = graph.next(arc)) {
      double value = graph.entry(arc);
      if (value == 0) {
        continue;
      }
      int vertex = graph.target(arc);
      int at = place[vertex];
      if (at < count && neighbor[at] == vertex) {
        merge(pivot, at, value);
        graph.remove(arc);
      } else {
        place[vertex] = count;
        neighbor[count] = vertex;
        arcTo[count] = arc;
        entry[count++] = value;
      }
    }
    return count;
  }

  /** What cancels between edges of opposite signs stays on the diagonal, and so joins v. */
  private void merge(int pivot, int at, double value) {
    if ((value < 0) != (entry[at] < 0)) {
      double cancelled = 2 * Math.min(Math.abs(value), Math.abs(entry[at]));
      dominance[pivot] += cancelled;
      dominance[neighbor[at]] += cancelled;
    }
    entry[at] += value;
  }

  /** Sorts by the leading bits of the weights. Any order is unbiased; this one varies least. */
  private void rank(int count) {
    for (int i = 0; i < count; i++) {
      ranking[i] = (Double.doubleToRawLongBits(Math.abs(entry[i])) & -1L << 32) | i;
    }
    if (count > SHORT) {
      Arrays.sort(ranking, 0, count);
      return;
    }
    for (int i = 1; i < count; i++) {
      long key = ranking[i];
      int j = i;
      for (; j > 0 && ranking[j - 1] > key; j--) {
        ranking[j] = ranking[j - 1];
      }
      ranking[j] = key;
    }
  }

  /** One of the neighbours after the i-th, with a chance in proportion to its weight. */
  private int draw(int i, int count) {
    double mark = random.nextDouble() * heavier[i];
    int low = i + 1;
    int high = count - 1;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (heavier[middle] <= mark) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }
}
