package org.lowmode.matrix;

import java.util.Arrays;
import org.apache.commons.numbers.core.Sum;
import org.jspecify.annotations.Nullable;

/** A square matrix given by its entries, as a conventional solver takes it. */
public record AssembledMatrix(OffDiagonal offDiagonal, double[] diagonal) {
  public int size() {
    return diagonal.length;
  }

  /** Entry i of A x, as accurate as if it were summed in twice the precision. */
  public double rowTimes(int row, double[] x) {
    return rowTimes(row, x, 0);
  }

  /** Entry i of (A − shift I) x, likewise. */
  public double rowTimes(int row, double[] x, double shift) {
    Sum sum = Sum.create().addProduct(diagonal[row], x[row]).addProduct(-shift, x[row]);
    for (int p = offDiagonal.start()[row]; p < offDiagonal.start()[row + 1]; p++) {
      sum.addProduct(offDiagonal.value()[p], x[offDiagonal.column()[p]]);
    }
    return sum.getAsDouble();
  }

  /** Entry i of A x in plain arithmetic, which is several times faster. */
  public double plainRowTimes(int row, double[] x) {
    double sum = diagonal[row] * x[row];
    for (int p = offDiagonal.start()[row]; p < offDiagonal.start()[row + 1]; p++) {
      sum += offDiagonal.value()[p] * x[offDiagonal.column()[p]];
    }
    return sum;
  }

  /**
   * A value of xᵀA x.
   *
   * @param magnitudes the sum of the terms' magnitudes, |x|ᵀ|A| |x|
   */
  public record Form(double value, double magnitudes) {}

  /** For a symmetric matrix, from its lower triangle and in plain arithmetic. */
  public Form symmetricForm(double[] x) {
    int[] start = offDiagonal.start();
    int[] column = offDiagonal.column();
    double[] entry = offDiagonal.value();
    double value = 0;
    double magnitudes = 0;
    for (int i = 0; i < x.length; i++) {
      double row = 0;
      double absoluteRow = 0;
      for (int p = start[i]; p < start[i + 1] && column[p] < i; p++) {
        double term = entry[p] * x[column[p]];
        row += term;
        absoluteRow += Math.abs(term);
      }
      double own = diagonal[i] * x[i];
      value += x[i] * (own + 2 * row);
      magnitudes += Math.abs(x[i]) * (Math.abs(own) + 2 * absoluteRow);
    }
    return new Form(value, magnitudes);
  }

  /** Entry i of |A| |x|, which bounds what rounding the entries does to A x. */
  public double absoluteRowTimes(int row, double[] x) {
    double sum = Math.abs(diagonal[row] * x[row]);
    for (int p = offDiagonal.start()[row]; p < offDiagonal.start()[row + 1]; p++) {
      sum += Math.abs(offDiagonal.value()[p] * x[offDiagonal.column()[p]]);
    }
    return sum;
  }

  public AssembledMatrix transpose() {
    return new AssembledMatrix(offDiagonal.transpose(), diagonal);
  }

  /**
   * The product with another matrix, multiplied out in plain arithmetic.
   *
   * @param grid where the product's unknowns lie, if that is known
   */
  public AssembledMatrix times(AssembledMatrix right, @Nullable Grid grid) {
    int n = size();
    int[] start = new int[n + 1];
    int[] column = new int[Math.max(n, offDiagonal.column().length)];
    double[] value = new double[column.length];
    double[] productDiagonal = new double[n];
    Row row = new Row(n);
    for (int i = 0; i < n; i++) {
      row.add(diagonal[i], right, i);
      for (int p = offDiagonal.start()[i]; p < offDiagonal.start()[i + 1]; p++) {
        row.add(offDiagonal.value()[p], right, offDiagonal.column()[p]);
      }
      int end = start[i];
      if (Math.addExact(end, row.count) > column.length) {
        column = Arrays.copyOf(column, (int) Math.min(Integer.MAX_VALUE - 16, end * 3L / 2 + n));
        value = Arrays.copyOf(value, column.length);
      }
      Arrays.sort(row.columns, 0, row.count);
      for (int q = 0; q < row.count; q++) {
        int j = row.columns[q];
        if (j == i) {
          productDiagonal[i] = row.sums[j];
        } else if (row.sums[j] != 0) {
          column[end] = j;
          value[end++] = row.sums[j];
        }
      }
      row.clear();
      start[i + 1] = end;
    }
    return new AssembledMatrix(
        new OffDiagonal(
            start, Arrays.copyOf(column, start[n]), Arrays.copyOf(value, start[n]), false, grid),
        productDiagonal);
  }

  /** A row of a product while it is summed. */
  private static final class Row {
    private final double[] sums;
    private final boolean[] present;
    private final int[] columns;
    private int count;

    Row(int n) {
      sums = new double[n];
      present = new boolean[n];
      columns = new int[n];
    }

    void add(double factor, AssembledMatrix matrix, int row) {
      OffDiagonal off = matrix.offDiagonal();
      add(row, factor * matrix.diagonal()[row]);
      for (int p = off.start()[row]; p < off.start()[row + 1]; p++) {
        add(off.column()[p], factor * off.value()[p]);
      }
    }

    private void add(int column, double term) {
      if (!present[column]) {
        present[column] = true;
        columns[count++] = column;
      }
      sums[column] += term;
    }

    void clear() {
      for (int q = 0; q < count; q++) {
        sums[columns[q]] = 0;
        present[columns[q]] = false;
      }
      count = 0;
    }
  }
}
