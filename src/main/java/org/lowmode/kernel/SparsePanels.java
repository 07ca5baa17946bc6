package org.lowmode.kernel;

import static org.lowmode.kernel.BlockKernel.VECTORS;

import java.util.Arrays;
import org.lowmode.base.Parallel;
import org.lowmode.base.Resources;

/** Products of a sparse matrix with a {@linkplain Panels panel}, in one pass over the matrix. */
public final class SparsePanels {
  /** Rows that one thread takes at a time. */
  private static final int SHARE = 2048;

  /** Rows whose products stay in the first-level cache until they are used. */
  private static final int RUN = 128;

  /**
   * Takes the rows of a product in a range, which its arrays hold from their start. Several threads
   * may call it.
   */
  @FunctionalInterface
  public interface Rows {
    void accept(int from, int to, double[] high, double[] low);
  }

  private SparsePanels() {}

  /** Sets out to (A + weight · B) x, with the high parts alone. */
  public static void times(
      SparseRows a, double weight, SparseRows b, double[] x, double[] out, Resources resources) {
    forRuns(
        a,
        resources,
        (from, to, sums, unused) -> {
          PanelKernel kernel = Kernels.panelForWork(2 * terms(a, from, to));
          Arrays.fill(sums, 0);
          if (weight != 0) {
            kernel.multiplyRows(b, false, from, to, x, sums);
            Blas.scale(sums, weight);
          }
          kernel.multiplyRows(a, false, from, to, x, sums);
          System.arraycopy(sums, 0, out, from * VECTORS, (to - from) * VECTORS);
        });
  }

  /** Passes on A x in double-double, with the bits that one vector at a time gives. */
  public static void timesPrecisely(SparseRows a, double[] x, Resources resources, Rows result) {
    forRuns(
        a,
        resources,
        (from, to, high, low) -> {
          Kernels.preciseForWork(PreciseBlas.OPERATIONS * terms(a, from, to))
              .multiplyRows(a, from, to, x, high, low);
          result.accept(from, to, high, low);
        });
  }

  /** xᵀ|A| x for each vector of a panel that has no negative entry. */
  public static double[] magnitudeForms(SparseRows a, double[] x, Resources resources) {
    double[][] shares = new double[1 + (a.diagonal().length - 1) / SHARE][VECTORS];
    forRuns(
        a,
        resources,
        (from, to, sums, unused) -> {
          Arrays.fill(sums, 0);
          Kernels.panelForWork(2 * terms(a, from, to)).multiplyRows(a, true, from, to, x, sums);
          double[] forms = shares[from / SHARE];
          for (int p = 0; p < (to - from) * VECTORS; p++) {
            forms[p % VECTORS] += sums[p] * x[from * VECTORS + p];
          }
        });
    double[] forms = new double[VECTORS];
    for (double[] share : shares) {
      Blas.add(forms, 1, share);
    }
    return forms;
  }

  private static double terms(SparseRows a, int from, int to) {
    return (double) VECTORS * (a.start()[to] - a.start()[from] + to - from);
  }

  /** Visits short runs of rows, with workspace for each. */
  private static void forRuns(SparseRows a, Resources resources, Rows task) {
    Parallel.forRanges(
        resources.threads(),
        a.diagonal().length,
        SHARE,
        (from, to) -> {
          double[] high = new double[RUN * VECTORS];
          double[] low = new double[RUN * VECTORS];
          for (int run = from; run < to; run += RUN) {
            task.accept(run, Math.min(run + RUN, to), high, low);
          }
        });
  }
}
