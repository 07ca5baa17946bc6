package org.lowmode.kernel;

import static java.lang.Math.fma;
import static org.lowmode.kernel.BlockKernel.VECTORS;

/** The panel kernel in plain Java. */
final class ScalarPanelKernel implements PanelKernel {
  static final ScalarPanelKernel INSTANCE = new ScalarPanelKernel();

  private ScalarPanelKernel() {}

  @Override
  public void scatter(
      int count,
      int length,
      double[] a,
      int aAt,
      int lda,
      int[] rows,
      int rowsAt,
      double[] work,
      int group) {
    for (int k = 0; k < count; k++) {
      for (int i = 0; i < length; i++) {
        addRow(work, rows[rowsAt + i], a[aAt + k * lda + i], group + k);
      }
    }
  }

  private static void addRow(double[] work, int target, double weight, int source) {
    for (int v = 0; v < VECTORS; v++) {
      work[target * VECTORS + v] =
          fma(work[source * VECTORS + v], weight, work[target * VECTORS + v]);
    }
  }

  @Override
  public void gather(
      int count,
      int length,
      double[] a,
      int aAt,
      int lda,
      int[] rows,
      int rowsAt,
      double[] work,
      int group) {
    for (int k = 0; k < count; k++) {
      for (int v = 0; v < VECTORS; v += 4) {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        for (int i = 0; i < length; i++) {
          double entry = a[aAt + k * lda + i];
          int source = rows[rowsAt + i] * VECTORS + v;
          s0 = fma(work[source], entry, s0);
          s1 = fma(work[source + 1], entry, s1);
          s2 = fma(work[source + 2], entry, s2);
          s3 = fma(work[source + 3], entry, s3);
        }
        int target = (group + k) * VECTORS + v;
        work[target] += s0;
        work[target + 1] += s1;
        work[target + 2] += s2;
        work[target + 3] += s3;
      }
    }
  }

  @Override
  public void forward(int count, double[] triangle, int at, double[] work, int group) {
    for (int i = 1, p = at; i < count; i++) {
      for (int k = 0; k < i; k++) {
        addRow(work, group + i, triangle[p++], group + k);
      }
    }
  }

  @Override
  public void backward(int count, double[] triangle, int at, double[] work, int group) {
    for (int i = count - 1; i > 0; i--) {
      for (int k = 0; k < i; k++) {
        addRow(work, group + k, triangle[at + i * (i - 1) / 2 + k], group + i);
      }
    }
  }

  @Override
  public void dotRows(double[] a, double[] x, int from, int to, double[] sums) {
    for (int i = 0; i < VECTORS; i++) {
      for (int j = 0; j < VECTORS; j += 4) {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        for (int p = from * VECTORS; p < to * VECTORS; p += VECTORS) {
          s0 = fma(x[p + j], a[p + i], s0);
          s1 = fma(x[p + j + 1], a[p + i], s1);
          s2 = fma(x[p + j + 2], a[p + i], s2);
          s3 = fma(x[p + j + 3], a[p + i], s3);
        }
        int at = i * VECTORS + j;
        sums[at] += s0;
        sums[at + 1] += s1;
        sums[at + 2] += s2;
        sums[at + 3] += s3;
      }
    }
  }

  @Override
  public void combineRows(double[] a, double[] weights, int from, int to, double[] y) {
    for (int j = 0; j < VECTORS; j++) {
      for (int i = 0; i < VECTORS; i += 4) {
        double w0 = weights[i * VECTORS + j];
        double w1 = weights[(i + 1) * VECTORS + j];
        double w2 = weights[(i + 2) * VECTORS + j];
        double w3 = weights[(i + 3) * VECTORS + j];
        int shift = j - i - from * VECTORS;
        for (int p = from * VECTORS + i; p < to * VECTORS; p += VECTORS) {
          y[p + shift] =
              fma(w3, a[p + 3], fma(w2, a[p + 2], fma(w1, a[p + 1], fma(w0, a[p], y[p + shift]))));
        }
      }
    }
  }

  @Override
  public void divideRows(double[] x, double[] divisors) {
    for (int p = 0; p < divisors.length * VECTORS; p++) {
      x[p] /= divisors[p / VECTORS];
    }
  }

  @Override
  public void multiplyRows(
      SparseRows a, boolean magnitudes, int from, int to, double[] x, double[] y) {
    int[] column = a.column();
    double[] value = a.value();
    for (int r = from; r < to; r++) {
      int end = a.start()[r + 1];
      for (int v = 0; v < VECTORS; v++) {
        double sum =
            fma(
                x[r * VECTORS + v],
                entry(a.diagonal()[r], magnitudes),
                y[(r - from) * VECTORS + v]);
        for (int p = a.start()[r]; p < end; p++) {
          sum = fma(x[column[p] * VECTORS + v], entry(value[p], magnitudes), sum);
        }
        y[(r - from) * VECTORS + v] = sum;
      }
    }
  }

  static double entry(double value, boolean magnitude) {
    return magnitude ? Math.abs(value) : value;
  }
}
