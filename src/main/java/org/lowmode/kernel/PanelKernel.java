package org.lowmode.kernel;

/**
 * The innermost loops on {@linkplain Panels panels}. As with {@link Kernel}, every implementation
 * gives the same bits.
 *
 * <p>A <i>group</i> is up to {@link Kernel#GROUP} consecutive rows of a panel, which match as many
 * columns of −L. Its <i>triangle</i> is the part of those columns within the group, stored by rows.
 */
public interface PanelKernel {
  /** Row rows[rowsAt + i] += Σₖ a[aAt + k lda + i] row (group + k), for i below {@code length}. */
  void scatter(
      int count,
      int length,
      double[] a,
      int aAt,
      int lda,
      int[] rows,
      int rowsAt,
      double[] work,
      int group);

  /** The transpose: row (group + k) += Σᵢ a[aAt + k lda + i] row rows[rowsAt + i]. */
  void gather(
      int count,
      int length,
      double[] a,
      int aAt,
      int lda,
      int[] rows,
      int rowsAt,
      double[] work,
      int group);

  /** Forward substitution within a group. */
  void forward(int count, double[] triangle, int at, double[] work, int group);

  /** Back substitution within a group. */
  void backward(int count, double[] triangle, int at, double[] work, int group);

  /** sums[i * VECTORS + j] += Σᵣ a[r, i] x[r, j], over a range of rows. */
  void dotRows(double[] a, double[] x, int from, int to, double[] sums);

  /** y[r - from, j] += Σᵢ a[r, i] weights[i * VECTORS + j], one i after another, for such rows. */
  void combineRows(double[] a, double[] weights, int from, int to, double[] y);

  /** Divides the first rows, each by its own divisor. */
  void divideRows(double[] x, double[] divisors);

  /**
   * Row r - from of y += row r of A x, for a range of rows.
   *
   * @param magnitudes whether |A| takes the place of A
   */
  void multiplyRows(SparseRows a, boolean magnitudes, int from, int to, double[] x, double[] y);
}
