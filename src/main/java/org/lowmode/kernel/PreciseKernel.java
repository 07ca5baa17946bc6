package org.lowmode.kernel;

/**
 * The innermost loops in double-double, on arrays of high and of low parts. As with {@link Kernel},
 * every implementation gives the same bits.
 *
 * <p>A product keeps its rounding through a fused multiply-add, and a sum through Knuth's two-sum.
 * The low parts are added plainly, so each term is off by a few u² of the magnitudes involved. That
 * is a backward error, which is all that an elimination needs.
 */
public interface PreciseKernel {
  /** Vectors in double-double, with a weight for each. */
  record Combination(
      double[][] high, double[][] low, double[] weightHigh, double[] weightLow, int count) {}

  /** y[yAt + i - from] += Σₖ weight[k] vector[k][i], for i in a range, two k at a time. */
  void addCombination(Combination terms, int from, int to, double[] yHigh, double[] yLow, int yAt);

  /**
   * Sets {@link Kernel#LANES} running sums of x[i] y[i], for i in a range whose length is a
   * multiple of that: their high parts at the start of the scratch array, and their low parts after
   * those.
   */
  void dot(double[] x, double[] yHigh, double[] yLow, int from, int to, double[] scratch);

  /** Sets row r - from of high + low to row r of A x, for a range of rows of an interleaved x. */
  void multiplyRows(SparseRows a, int from, int to, double[] x, double[] high, double[] low);
}
