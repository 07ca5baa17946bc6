package org.lowmode.kernel;

import static org.lowmode.kernel.BlockKernel.TILE;

import java.util.Arrays;
import org.lowmode.base.Parallel;
import org.lowmode.base.Resources;

/**
 * Operations between many long vectors and several others, in one pass over each. The bits do not
 * depend on the number of threads.
 */
public final class BlockBlas {
  /** Entries of each vector at a time: eight such runs stay in the first-level cache. */
  private static final int RUN = 512;

  /** Entries that one thread takes at a time. */
  private static final int SHARE = 16 * RUN;

  private BlockBlas() {}

  /** The dot product of block[j] and basis[i] at [j][i], for i below {@code count}. */
  public static double[][] gram(
      double[][] basis, int count, double[][] block, Resources resources) {
    int n = block[0].length;
    double[][][] left = tiles(basis, count);
    double[][][] right = tiles(block, block.length);
    double[][][] sums = new double[1 + (n - 1) / SHARE][][];
    Parallel.forEach(
        resources.threads(),
        sums.length,
        share -> {
          sums[share] = new double[TILE * right.length][TILE * left.length];
          addProducts(
              left,
              right,
              share * SHARE,
              Math.min((share + 1L) * SHARE, n & -Kernel.LANES),
              sums[share]);
        });
    double[][] products = new double[block.length][count];
    for (int j = 0; j < block.length; j++) {
      for (int i = 0; i < count; i++) {
        double sum = 0;
        double lost = 0;
        for (int p = n & -Kernel.LANES; p < n; p++) {
          sum += basis[i][p] * block[j][p];
        }
        for (double[][] share : sums) {
          lost += Blas.roundoff(sum, share[j][i], sum + share[j][i]);
          sum += share[j][i];
        }
        products[j][i] = sum + lost;
      }
    }
    return products;
  }

  private static void addProducts(
      double[][][] left, double[][][] right, int from, long to, double[][] sums) {
    BlockKernel kernel =
        Kernels.blockForWork(2.0 * TILE * TILE * left.length * right.length * SHARE);
    double[] scratch = new double[TILE * TILE * Kernel.LANES];
    for (int run = from; run < to; run += RUN) {
      for (int i = 0; i < left.length; i++) {
        for (int j = 0; j < right.length; j++) {
          kernel.dotTile(left[i], right[j], run, (int) Math.min(run + RUN, to), scratch);
          addTotals(scratch, sums, TILE * j, TILE * i);
        }
      }
    }
  }

  private static void addTotals(double[] scratch, double[][] sums, int row, int column) {
    for (int t = 0; t < TILE * TILE; t++) {
      sums[row + t / TILE][column + t % TILE] += Kernel.total(scratch, t * Kernel.LANES);
    }
  }

  /** The vectors in fours. The last one stands in for those that are missing. */
  private static double[][][] tiles(double[][] vectors, int count) {
    double[][][] tiles = new double[(count + TILE - 1) / TILE][TILE][];
    for (int i = 0; i < TILE * tiles.length; i++) {
      tiles[i / TILE][i % TILE] = vectors[Math.min(i, count - 1)];
    }
    return tiles;
  }

  /** As {@link Blas#combine}, with the same bits. */
  public static void combine(
      double[][] basis, int count, double[][] coefficients, double[][] out, Resources resources) {
    int n = out[0].length;
    double[][][] sources = tiles(basis, count);
    double[][][] weights =
        new double[sources.length][(coefficients.length + TILE - 1) / TILE][TILE * TILE];
    for (int j = 0; j < coefficients.length; j++) {
      for (int i = 0; i < count; i++) {
        weights[i / TILE][j / TILE][j % TILE * TILE + i % TILE] = coefficients[j][i];
      }
    }
    Parallel.forEach(
        resources.threads(),
        1 + (n - 1) / SHARE,
        share -> {
          resources.checkpoint();
          BlockKernel kernel = Kernels.blockForWork(2.0 * count * coefficients.length * SHARE);
          double[][][] sums = new double[weights[0].length][TILE][RUN];
          int to = share * SHARE + Math.min(SHARE, n - share * SHARE);
          for (int from = share * SHARE; from < to; from += RUN) {
            int end = Math.min(from + RUN, to);
            int whole = end & -Kernel.LANES;
            combineRun(kernel, sources, weights, from, whole, sums);
            for (int j = 0; j < coefficients.length && whole < end; j++) {
              ScalarKernel.INSTANCE.addCombination(
                  basis,
                  count,
                  coefficients[j],
                  whole,
                  end,
                  sums[j / TILE][j % TILE],
                  whole - from);
            }
            for (int j = 0; j < coefficients.length; j++) {
              System.arraycopy(sums[j / TILE][j % TILE], 0, out[j], from, end - from);
            }
          }
        });
  }

  private static void combineRun(
      BlockKernel kernel,
      double[][][] sources,
      double[][][] weights,
      int from,
      int to,
      double[][][] sums) {
    for (double[][] tile : sums) {
      for (double[] sum : tile) {
        Arrays.fill(sum, 0);
      }
    }
    for (int i = 0; i < sources.length; i++) {
      for (int j = 0; j < sums.length; j++) {
        kernel.combineTile(sources[i], weights[i][j], from, to, sums[j]);
      }
    }
  }
}
