package org.lowmode.matrix;

import org.jspecify.annotations.Nullable;

/**
 * The off-diagonal part of a square matrix, by compressed rows. Row i is at {@code start[i]} to
 * {@code start[i + 1] - 1}, with ascending columns and no stored zero. A symmetric matrix stores
 * both triangles. The arrays are shared and never written after construction.
 *
 * @param symmetric whether the values, not only the pattern, equal their transposes
 */
public record OffDiagonal(
    int[] start, int[] column, double[] value, boolean symmetric, @Nullable Grid grid) {

  public int size() {
    return start.length - 1;
  }

  /** The sum of magnitudes in a row. */
  public double absoluteSum(int row) {
    double sum = 0;
    for (int p = start[row]; p < start[row + 1]; p++) {
      sum += Math.abs(value[p]);
    }
    return sum;
  }

  public boolean hasPositiveEntry() {
    for (double entry : value) {
      if (entry > 0) {
        return true;
      }
    }
    return false;
  }

  public OffDiagonal transpose() {
    if (symmetric) {
      return this;
    }
    int n = size();
    int[] newStart = new int[n + 1];
    for (int j : column) {
      newStart[j + 1]++;
    }
    for (int j = 0; j < n; j++) {
      newStart[j + 1] += newStart[j];
    }
    int[] next = newStart.clone();
    int[] newColumn = new int[column.length];
    double[] newValue = new double[value.length];
    for (int i = 0; i < n; i++) {
      for (int p = start[i]; p < start[i + 1]; p++) {
        int q = next[column[p]]++;
        newColumn[q] = i;
        newValue[q] = value[p];
      }
    }
    return new OffDiagonal(newStart, newColumn, newValue, false, grid);
  }

  public long bytes() {
    return 4L * start.length + 12L * column.length;
  }
}
