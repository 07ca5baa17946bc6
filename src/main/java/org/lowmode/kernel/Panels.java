package org.lowmode.kernel;

import static org.lowmode.kernel.BlockKernel.VECTORS;

import java.util.Arrays;
import org.lowmode.base.Parallel;
import org.lowmode.base.Resources;

/**
 * Operations on panels. A panel interleaves {@link BlockKernel#VECTORS} long vectors, with row r of
 * vector v at {@code r * VECTORS + v}, so a sparse loop reads a row in one cache line. The bits do
 * not depend on the number of threads.
 */
public final class Panels {
  /** Rows of each panel at a time: two such runs stay in the first-level cache. */
  private static final int RUN = 256;

  /** Rows that one thread takes at a time. */
  private static final int SHARE = 8 * RUN;

  private static final int SQUARE = VECTORS * VECTORS;

  private Panels() {}

  /** A panel of zeros, for vectors of this length. */
  public static double[] of(int size) {
    return new double[Math.multiplyExact(size, VECTORS)];
  }

  /**
   * Copies the vectors from one on into a panel, as many as it holds. Zeros stand in for any that
   * are missing.
   */
  public static double[] interleave(
      double[][] vectors, int first, double[] panel, Resources resources) {
    Parallel.forRanges(
        resources.threads(),
        panel.length / VECTORS,
        RUN,
        (from, to) -> {
          Arrays.fill(panel, from * VECTORS, to * VECTORS, 0);
          for (int v = 0; v < Math.min(VECTORS, vectors.length - first); v++) {
            double[] x = vectors[first + v];
            for (int r = from; r < to; r++) {
              panel[r * VECTORS + v] = x[r];
            }
          }
        });
    return panel;
  }

  /** The reverse of {@link #interleave}. */
  public static void separate(double[] panel, double[][] vectors, int first, Resources resources) {
    Parallel.forRanges(
        resources.threads(),
        panel.length / VECTORS,
        RUN,
        (from, to) -> separate(panel, from, vectors, first, from, to));
  }

  /** The same for a range of the vectors' entries, which the panel holds from a row on. */
  public static void separate(
      double[] panel, int row, double[][] vectors, int first, int from, int to) {
    for (int v = 0; v < Math.min(VECTORS, vectors.length - first); v++) {
      double[] x = vectors[first + v];
      int shift = (row - from) * VECTORS + v;
      for (int r = from; r < to; r++) {
        x[r] = panel[r * VECTORS + shift];
      }
    }
  }

  /** Multiplies each row by its weight. */
  public static void weigh(double[] panel, double[] weights, Resources resources) {
    Parallel.forRanges(
        resources.threads(),
        weights.length,
        SHARE,
        (from, to) -> {
          for (int p = from * VECTORS; p < to * VECTORS; p++) {
            panel[p] *= weights[p / VECTORS];
          }
        });
  }

  /**
   * At [j][i], the dot product of a panel's vector j and the basis's vector i, counted through its
   * panels.
   */
  public static double[][] gram(double[][] basis, double[] panel, Resources resources) {
    int n = panel.length / VECTORS;
    double[][][] shares = new double[1 + (n - 1) / SHARE][][];
    Parallel.forRanges(
        resources.threads(),
        n,
        SHARE,
        (from, to) -> shares[from / SHARE] = dots(basis, panel, from, to));
    double[][] products = new double[VECTORS][basis.length * VECTORS];
    for (int b = 0; b < basis.length; b++) {
      double[] sums = new double[SQUARE];
      double[] lost = new double[SQUARE];
      for (double[][] share : shares) {
        add(share[b], sums, lost);
      }
      for (int t = 0; t < SQUARE; t++) {
        products[t % VECTORS][b * VECTORS + t / VECTORS] = sums[t] + lost[t];
      }
    }
    return products;
  }

  private static double[][] dots(double[][] basis, double[] panel, int from, int to) {
    PanelKernel kernel = Kernels.panelForWork(2.0 * SQUARE * basis.length * (to - from));
    double[][] sums = new double[basis.length][SQUARE];
    for (int run = from; run < to; run += RUN) {
      for (int b = 0; b < basis.length; b++) {
        kernel.dotRows(basis[b], panel, run, Math.min(run + RUN, to), sums[b]);
      }
    }
    return sums;
  }

  private static void add(double[] terms, double[] sums, double[] lost) {
    for (int t = 0; t < SQUARE; t++) {
      double sum = sums[t] + terms[t];
      lost[t] += Blas.roundoff(sums[t], terms[t], sum);
      sums[t] = sum;
    }
  }

  /**
   * Sets vector j of the output to Σ coefficients[j][i] times the basis's vector i, and any further
   * ones to zero. The output's panels may be those of the basis.
   */
  public static void combine(
      double[][] basis, double[][] coefficients, double[][] out, Resources resources) {
    double[][][] weights = new double[out.length][basis.length][SQUARE];
    for (int j = 0; j < coefficients.length; j++) {
      for (int i = 0; i < basis.length * VECTORS; i++) {
        weights[j / VECTORS][i / VECTORS][i % VECTORS * VECTORS + j % VECTORS] = coefficients[j][i];
      }
    }
    Parallel.forRanges(
        resources.threads(),
        out[0].length / VECTORS,
        2 * SHARE,
        (from, to) -> {
          resources.checkpoint();
          PanelKernel kernel =
              Kernels.panelForWork(2.0 * SQUARE * basis.length * out.length * (to - from));
          double[][] sums = new double[out.length][RUN * VECTORS];
          for (int run = from; run < to; run += RUN) {
            int end = Math.min(run + RUN, to);
            for (int j = 0; j < out.length; j++) {
              Arrays.fill(sums[j], 0);
              for (int b = 0; b < basis.length; b++) {
                kernel.combineRows(basis[b], weights[j][b], run, end, sums[j]);
              }
            }
            for (int j = 0; j < out.length; j++) {
              System.arraycopy(sums[j], 0, out[j], run * VECTORS, (end - run) * VECTORS);
            }
          }
        });
  }
}
