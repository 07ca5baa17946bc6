package org.lowmode.kernel;

/**
 * The innermost loops on several vectors at once, where each entry that is read from memory does
 * several times the work. As with {@link Kernel}, every implementation gives the same bits.
 */
public interface BlockKernel {
  /** The vectors of a block. One entry of each fills a cache line. */
  int VECTORS = Kernel.LANES;

  /** The vectors on each side of a tile. */
  int TILE = 4;

  /**
   * Leaves the running sums of a[i] · x[j] at {@code (j * TILE + i) * LANES} in the scratch array,
   * over a range whose length is a multiple of {@link Kernel#LANES}.
   */
  void dotTile(double[][] a, double[][] x, int from, int to, double[] scratch);

  /** y[j][p - from] += Σᵢ weights[j * TILE + i] a[i][p], one i after another, over such a range. */
  void combineTile(double[][] a, double[] weights, int from, int to, double[][] y);
}
