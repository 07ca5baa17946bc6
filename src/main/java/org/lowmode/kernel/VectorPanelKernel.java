package org.lowmode.kernel;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.lowmode.kernel.BlockKernel.VECTORS;
import static org.lowmode.kernel.ScalarPanelKernel.entry;
import static org.lowmode.kernel.VectorKernel.SPECIES;
import static org.lowmode.kernel.VectorKernel.WIDTH;

import jdk.incubator.vector.DoubleVector;

/**
 * The panel kernel on the Vector API. Where a row is longer than a register, a loop takes two
 * registers of it, which share each broadcast entry; the second has a B in its name. Where it is
 * not, the second repeats the first and is never stored, so the compiler drops it; but it would
 * keep a running sum, so those have a guard. Only {@link Kernels} may load this class.
 */
final class VectorPanelKernel implements PanelKernel {
  private static final boolean PAIRED = WIDTH < VECTORS;
  private static final int SECOND = PAIRED ? WIDTH : 0;
  private static final int SPAN = WIDTH + SECOND;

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
    if (count == Kernel.GROUP) {
      scatterFour(length, a, aAt, lda, rows, rowsAt, work, group);
      return;
    }
    for (int k = 0; k < count; k++) {
      scatterOne(length, a, aAt + k * lda, rows, rowsAt, work, group + k);
    }
  }

  private static void scatterOne(
      int length, double[] a, int aAt, int[] rows, int rowsAt, double[] work, int group) {
    for (int lane = 0; lane < VECTORS; lane += SPAN) {
      int at = group * VECTORS + lane;
      DoubleVector y0 = fromArray(SPECIES, work, at);
      DoubleVector y0B = fromArray(SPECIES, work, at + SECOND);
      for (int i = 0; i < length; i++) {
        int target = rows[rowsAt + i] * VECTORS + lane;
        DoubleVector sum = fromArray(SPECIES, work, target);
        DoubleVector sumB = fromArray(SPECIES, work, target + SECOND);
        DoubleVector entry = broadcast(SPECIES, a[aAt + i]);
        sum = y0.fma(entry, sum);
        sumB = y0B.fma(entry, sumB);
        sum.intoArray(work, target);
        if (PAIRED) {
          sumB.intoArray(work, target + SECOND);
        }
      }
    }
  }

  private static void scatterFour(
      int length, double[] a, int aAt, int lda, int[] rows, int rowsAt, double[] work, int group) {
    for (int lane = 0; lane < VECTORS; lane += SPAN) {
      int at = group * VECTORS + lane;
      DoubleVector y0 = fromArray(SPECIES, work, at);
      DoubleVector y0B = fromArray(SPECIES, work, at + SECOND);
      DoubleVector y1 = fromArray(SPECIES, work, at + VECTORS);
      DoubleVector y1B = fromArray(SPECIES, work, at + VECTORS + SECOND);
      DoubleVector y2 = fromArray(SPECIES, work, at + 2 * VECTORS);
      DoubleVector y2B = fromArray(SPECIES, work, at + 2 * VECTORS + SECOND);
      DoubleVector y3 = fromArray(SPECIES, work, at + 3 * VECTORS);
      DoubleVector y3B = fromArray(SPECIES, work, at + 3 * VECTORS + SECOND);
      for (int i = 0; i < length; i++) {
        int target = rows[rowsAt + i] * VECTORS + lane;
        DoubleVector sum = fromArray(SPECIES, work, target);
        DoubleVector sumB = fromArray(SPECIES, work, target + SECOND);
        DoubleVector entry = broadcast(SPECIES, a[aAt + i]);
        sum = y0.fma(entry, sum);
        sumB = y0B.fma(entry, sumB);
        entry = broadcast(SPECIES, a[aAt + lda + i]);
        sum = y1.fma(entry, sum);
        sumB = y1B.fma(entry, sumB);
        entry = broadcast(SPECIES, a[aAt + 2 * lda + i]);
        sum = y2.fma(entry, sum);
        sumB = y2B.fma(entry, sumB);
        entry = broadcast(SPECIES, a[aAt + 3 * lda + i]);
        sum = y3.fma(entry, sum);
        sumB = y3B.fma(entry, sumB);
        sum.intoArray(work, target);
        if (PAIRED) {
          sumB.intoArray(work, target + SECOND);
        }
      }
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
    if (count == Kernel.GROUP) {
      gatherFour(length, a, aAt, lda, rows, rowsAt, work, group);
      return;
    }
    for (int k = 0; k < count; k++) {
      gatherOne(length, a, aAt + k * lda, rows, rowsAt, work, group + k);
    }
  }

  private static void gatherOne(
      int length, double[] a, int aAt, int[] rows, int rowsAt, double[] work, int group) {
    for (int lane = 0; lane < VECTORS; lane += SPAN) {
      DoubleVector s0 = DoubleVector.zero(SPECIES);
      DoubleVector s0B = s0;
      for (int i = 0; i < length; i++) {
        int source = rows[rowsAt + i] * VECTORS + lane;
        DoubleVector x = fromArray(SPECIES, work, source);
        DoubleVector xB = fromArray(SPECIES, work, source + SECOND);
        DoubleVector entry = broadcast(SPECIES, a[aAt + i]);
        s0 = x.fma(entry, s0);
        if (PAIRED) {
          s0B = xB.fma(entry, s0B);
        }
      }
      int at = group * VECTORS + lane;
      fromArray(SPECIES, work, at).add(s0).intoArray(work, at);
      if (PAIRED) {
        fromArray(SPECIES, work, at + SECOND).add(s0B).intoArray(work, at + SECOND);
      }
    }
  }

  private static void gatherFour(
      int length, double[] a, int aAt, int lda, int[] rows, int rowsAt, double[] work, int group) {
    for (int lane = 0; lane < VECTORS; lane += SPAN) {
      DoubleVector s0 = DoubleVector.zero(SPECIES);
      DoubleVector s0B = s0;
      DoubleVector s1 = s0;
      DoubleVector s1B = s0;
      DoubleVector s2 = s0;
      DoubleVector s2B = s0;
      DoubleVector s3 = s0;
      DoubleVector s3B = s0;
      for (int i = 0; i < length; i++) {
        int source = rows[rowsAt + i] * VECTORS + lane;
        DoubleVector x = fromArray(SPECIES, work, source);
        DoubleVector xB = fromArray(SPECIES, work, source + SECOND);
        DoubleVector entry = broadcast(SPECIES, a[aAt + i]);
        s0 = x.fma(entry, s0);
        if (PAIRED) {
          s0B = xB.fma(entry, s0B);
        }
        entry = broadcast(SPECIES, a[aAt + lda + i]);
        s1 = x.fma(entry, s1);
        if (PAIRED) {
          s1B = xB.fma(entry, s1B);
        }
        entry = broadcast(SPECIES, a[aAt + 2 * lda + i]);
        s2 = x.fma(entry, s2);
        if (PAIRED) {
          s2B = xB.fma(entry, s2B);
        }
        entry = broadcast(SPECIES, a[aAt + 3 * lda + i]);
        s3 = x.fma(entry, s3);
        if (PAIRED) {
          s3B = xB.fma(entry, s3B);
        }
      }
      int at = group * VECTORS + lane;
      fromArray(SPECIES, work, at).add(s0).intoArray(work, at);
      fromArray(SPECIES, work, at + VECTORS).add(s1).intoArray(work, at + VECTORS);
      fromArray(SPECIES, work, at + 2 * VECTORS).add(s2).intoArray(work, at + 2 * VECTORS);
      fromArray(SPECIES, work, at + 3 * VECTORS).add(s3).intoArray(work, at + 3 * VECTORS);
      if (PAIRED) {
        fromArray(SPECIES, work, at + SECOND).add(s0B).intoArray(work, at + SECOND);
        fromArray(SPECIES, work, at + VECTORS + SECOND)
            .add(s1B)
            .intoArray(work, at + VECTORS + SECOND);
        fromArray(SPECIES, work, at + 2 * VECTORS + SECOND)
            .add(s2B)
            .intoArray(work, at + 2 * VECTORS + SECOND);
        fromArray(SPECIES, work, at + 3 * VECTORS + SECOND)
            .add(s3B)
            .intoArray(work, at + 3 * VECTORS + SECOND);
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

  private static void addRow(double[] work, int target, double weight, int source) {
    DoubleVector entry = broadcast(SPECIES, weight);
    for (int lane = 0; lane < VECTORS; lane += WIDTH) {
      fromArray(SPECIES, work, source * VECTORS + lane)
          .fma(entry, fromArray(SPECIES, work, target * VECTORS + lane))
          .intoArray(work, target * VECTORS + lane);
    }
  }

  @Override
  public void dotRows(double[] a, double[] x, int from, int to, double[] sums) {
    for (int i = 0; i < VECTORS; i += Kernel.GROUP) {
      for (int lane = 0; lane < VECTORS; lane += SPAN) {
        dotFour(a, i, x, lane, from, to, sums);
      }
    }
  }

  private static void dotFour(
      double[] a, int i, double[] x, int lane, int from, int to, double[] sums) {
    DoubleVector s0 = DoubleVector.zero(SPECIES);
    DoubleVector s0B = s0;
    DoubleVector s1 = s0;
    DoubleVector s1B = s0;
    DoubleVector s2 = s0;
    DoubleVector s2B = s0;
    DoubleVector s3 = s0;
    DoubleVector s3B = s0;
    for (int p = from * VECTORS + i, q = from * VECTORS + lane, end = to * VECTORS;
        p < end;
        p += VECTORS, q += VECTORS) {
      DoubleVector row = fromArray(SPECIES, x, q);
      DoubleVector rowB = fromArray(SPECIES, x, q + SECOND);
      DoubleVector entry = broadcast(SPECIES, a[p]);
      s0 = row.fma(entry, s0);
      if (PAIRED) {
        s0B = rowB.fma(entry, s0B);
      }
      entry = broadcast(SPECIES, a[p + 1]);
      s1 = row.fma(entry, s1);
      if (PAIRED) {
        s1B = rowB.fma(entry, s1B);
      }
      entry = broadcast(SPECIES, a[p + 2]);
      s2 = row.fma(entry, s2);
      if (PAIRED) {
        s2B = rowB.fma(entry, s2B);
      }
      entry = broadcast(SPECIES, a[p + 3]);
      s3 = row.fma(entry, s3);
      if (PAIRED) {
        s3B = rowB.fma(entry, s3B);
      }
    }
    int at = i * VECTORS + lane;
    fromArray(SPECIES, sums, at).add(s0).intoArray(sums, at);
    fromArray(SPECIES, sums, at + VECTORS).add(s1).intoArray(sums, at + VECTORS);
    fromArray(SPECIES, sums, at + 2 * VECTORS).add(s2).intoArray(sums, at + 2 * VECTORS);
    fromArray(SPECIES, sums, at + 3 * VECTORS).add(s3).intoArray(sums, at + 3 * VECTORS);
    if (PAIRED) {
      fromArray(SPECIES, sums, at + SECOND).add(s0B).intoArray(sums, at + SECOND);
      fromArray(SPECIES, sums, at + VECTORS + SECOND)
          .add(s1B)
          .intoArray(sums, at + VECTORS + SECOND);
      fromArray(SPECIES, sums, at + 2 * VECTORS + SECOND)
          .add(s2B)
          .intoArray(sums, at + 2 * VECTORS + SECOND);
      fromArray(SPECIES, sums, at + 3 * VECTORS + SECOND)
          .add(s3B)
          .intoArray(sums, at + 3 * VECTORS + SECOND);
    }
  }

  @Override
  public void combineRows(double[] a, double[] weights, int from, int to, double[] y) {
    for (int i = 0; i < VECTORS; i += Kernel.GROUP) {
      for (int lane = 0; lane < VECTORS; lane += SPAN) {
        combineFour(a, i, weights, lane, from, to, y);
      }
    }
  }

  private static void combineFour(
      double[] a, int i, double[] weights, int lane, int from, int to, double[] y) {
    int at = i * VECTORS + lane;
    DoubleVector w0 = fromArray(SPECIES, weights, at);
    DoubleVector w0B = fromArray(SPECIES, weights, at + SECOND);
    DoubleVector w1 = fromArray(SPECIES, weights, at + VECTORS);
    DoubleVector w1B = fromArray(SPECIES, weights, at + VECTORS + SECOND);
    DoubleVector w2 = fromArray(SPECIES, weights, at + 2 * VECTORS);
    DoubleVector w2B = fromArray(SPECIES, weights, at + 2 * VECTORS + SECOND);
    DoubleVector w3 = fromArray(SPECIES, weights, at + 3 * VECTORS);
    DoubleVector w3B = fromArray(SPECIES, weights, at + 3 * VECTORS + SECOND);
    for (int p = from * VECTORS + i, q = lane, end = to * VECTORS;
        p < end;
        p += VECTORS, q += VECTORS) {
      DoubleVector sum = fromArray(SPECIES, y, q);
      DoubleVector sumB = fromArray(SPECIES, y, q + SECOND);
      DoubleVector entry = broadcast(SPECIES, a[p]);
      sum = w0.fma(entry, sum);
      sumB = w0B.fma(entry, sumB);
      entry = broadcast(SPECIES, a[p + 1]);
      sum = w1.fma(entry, sum);
      sumB = w1B.fma(entry, sumB);
      entry = broadcast(SPECIES, a[p + 2]);
      sum = w2.fma(entry, sum);
      sumB = w2B.fma(entry, sumB);
      entry = broadcast(SPECIES, a[p + 3]);
      sum = w3.fma(entry, sum);
      sumB = w3B.fma(entry, sumB);
      sum.intoArray(y, q);
      if (PAIRED) {
        sumB.intoArray(y, q + SECOND);
      }
    }
  }

  @Override
  public void divideRows(double[] x, double[] divisors) {
    for (int p = 0; p < divisors.length * VECTORS; p += WIDTH) {
      fromArray(SPECIES, x, p).div(broadcast(SPECIES, divisors[p / VECTORS])).intoArray(x, p);
    }
  }

  @Override
  public void multiplyRows(
      SparseRows a, boolean magnitudes, int from, int to, double[] x, double[] y) {
    for (int r = from; r < to; r++) {
      for (int lane = 0; lane < VECTORS; lane += SPAN) {
        multiplyRow(a, magnitudes, r, lane, x, y, (r - from) * VECTORS + lane);
      }
    }
  }

  private static void multiplyRow(
      SparseRows a, boolean magnitudes, int r, int lane, double[] x, double[] y, int at) {
    int[] column = a.column();
    double[] value = a.value();
    DoubleVector sum = fromArray(SPECIES, y, at);
    DoubleVector sumB = fromArray(SPECIES, y, at + SECOND);
    DoubleVector entry = broadcast(SPECIES, entry(a.diagonal()[r], magnitudes));
    sum = fromArray(SPECIES, x, r * VECTORS + lane).fma(entry, sum);
    sumB = fromArray(SPECIES, x, r * VECTORS + lane + SECOND).fma(entry, sumB);
    for (int p = a.start()[r], end = a.start()[r + 1]; p < end; p++) {
      int source = column[p] * VECTORS + lane;
      entry = broadcast(SPECIES, entry(value[p], magnitudes));
      sum = fromArray(SPECIES, x, source).fma(entry, sum);
      sumB = fromArray(SPECIES, x, source + SECOND).fma(entry, sumB);
    }
    sum.intoArray(y, at);
    if (PAIRED) {
      sumB.intoArray(y, at + SECOND);
    }
  }
}
