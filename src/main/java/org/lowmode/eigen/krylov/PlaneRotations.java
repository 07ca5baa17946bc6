package org.lowmode.eigen.krylov;

import java.util.Arrays;

/**
 * An orthogonal matrix G, kept as its sequence of Givens rotations. One rotation turns the rows x
 * and y, which are neighbours, into c x + s y and c y − s x.
 */
final class PlaneRotations {
  private int[] rows = new int[256];
  private double[] cosines = new double[rows.length];
  private double[] sines = new double[rows.length];
  private int count;

  /** Multiplies G from the left by a rotation of this row and the next. */
  void add(int row, double cosine, double sine) {
    if (count == rows.length) {
      rows = Arrays.copyOf(rows, 2 * count);
      cosines = Arrays.copyOf(cosines, rows.length);
      sines = Arrays.copyOf(sines, rows.length);
    }
    rows[count] = row;
    cosines[count] = cosine;
    sines[count++] = sine;
  }

  /** Makes G the identity. */
  void clear() {
    count = 0;
  }

  /** Overwrites X, which is given by rows, with G X. */
  void multiply(double[][] x) {
    for (int r = 0; r < count; r++) {
      rotate(x[rows[r]], x[rows[r] + 1], cosines[r], sines[r]);
    }
  }

  /** The same with Gᵀ. */
  void multiplyTransposed(double[][] x) {
    for (int r = count - 1; r >= 0; r--) {
      rotate(x[rows[r]], x[rows[r] + 1], cosines[r], -sines[r]);
    }
  }

  private static void rotate(double[] x, double[] y, double cosine, double sine) {
    for (int i = 0; i < x.length; i++) {
      double first = x[i];
      double second = y[i];
      x[i] = cosine * first + sine * second;
      y[i] = cosine * second - sine * first;
    }
  }
}
