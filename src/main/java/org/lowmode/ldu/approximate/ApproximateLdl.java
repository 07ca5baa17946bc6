package org.lowmode.ldu.approximate;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lowmode.base.Parallel;
import org.lowmode.base.Resources;
import org.lowmode.matrix.DominantMatrix;
import org.lowmode.matrix.Mass;

/**
 * A positive definite L D Lᵀ whose expectation is A + σM, for a symmetric A = D(M, v) with v ≥ 0.
 * In practice the two differ by a small factor in every direction, however graded the weights are.
 * The random numbers are seeded, so the factor depends on the matrix alone.
 *
 * <p>The method is that of Kyng and Sachdeva, "Approximate Gaussian elimination for Laplacians"
 * (2016), with the trees of Gao, Kyng and Spielman, "Robust and practical solution of Laplacian
 * equations by approximate elimination" (2023).
 */
public final class ApproximateLdl {
  /** The right-hand sides of one solve. Sparse loops wait for memory, so four cost little more. */
  public static final int WIDTH = 4;

  /** Counted: a multiplier and its row, or a pivot and where its column starts. */
  public static final int BYTES_PER_ENTRY = 12;

  /** Chosen: a factor below this share of the heap leaves room for a copy beside the vectors. */
  private static final double COPIED_SHARE = 1.0 / 16;

  private final int[] step;
  private final List<Columns> pages;
  private final int threads;

  /** Null with one thread, or where memory is short. */
  private final @Nullable Rows rows;

  private ApproximateLdl(SampledElimination done, Resources resources) {
    threads = resources.threads();
    step = done.step;
    pages = done.pages;
    long entries = pages.stream().mapToLong(Columns::entries).sum();
    boolean copies =
        threads > 1
            && entries < Integer.MAX_VALUE / 2
            && BYTES_PER_ENTRY * entries < COPIED_SHARE * resources.memoryBytes();
    rows = copies ? new Rows(pages, step.length, done.roundEnds, done.local) : null;
  }

  /**
   * Factors A + σM.
   *
   * @param heldBytes what the caller holds meanwhile
   * @throws org.lowmode.ldu.BreakdownException if that is singular, or out of range
   */
  public static ApproximateLdl of(
      DominantMatrix matrix, double shift, Mass mass, long heldBytes, Resources resources) {
    double[] v = matrix.dominance().clone();
    for (int i = 0; i < v.length; i++) {
      v[i] += shift * mass.at(i);
    }
    return new ApproximateLdl(
        new SampledElimination(new DominantMatrix(matrix.offDiagonal(), v), heldBytes, resources),
        resources);
  }

  /** The heap that the elimination takes beside the factor, for so many off-diagonal entries. */
  public static long workBytes(long unknowns, long entries) {
    return SampledElimination.workBytes(unknowns, entries);
  }

  public long bytes() {
    return 4L * step.length
        + pages.stream().mapToLong(Columns::bytes).sum()
        + (rows == null ? 0 : rows.bytes());
  }

  /** Where a solve holds an unknown: that of its first vector, and the others' follow. */
  public int place(int unknown) {
    return WIDTH * step[unknown];
  }

  /** Overwrites {@link #WIDTH} right-hand sides, laid out by {@link #place}, with the solutions. */
  public void solve(double[] interleaved) {
    if (rows == null) {
      pages.forEach(page -> page.forward(interleaved));
    } else {
      rows.forward(interleaved, threads);
    }
    // The columns of a round are no neighbours, so its pages can substitute back side by side.
    int end = pages.size();
    while (end > 0) {
      int last = end - 1;
      int first = last;
      while (first > 0 && pages.get(first - 1).isFreeOf(pages.get(last))) {
        first--;
      }
      Parallel.forEach(threads, end - first, p -> pages.get(last - p).backward(interleaved));
      end = first;
    }
  }
}
