package org.lowmode.kernel;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernel on the Vector API. Where vectors are narrower than {@link #LANES}, a sum passes over
 * its terms once for each vector's worth of lanes. Only {@link Kernels} may load this class.
 */
final class VectorKernel implements Kernel {
  static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() > LANES
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;
  static final int WIDTH = SPECIES.length();

  @Override
  public int tileRows() {
    return VectorTile.ROWS;
  }

  @Override
  public int tileColumns() {
    return VectorTile.COLUMNS;
  }

  @Override
  public void multiply(
      int rows, int depth, double[] a, int aAt, double[] b, int bAt, double[] c, int cAt, int ldc) {
    if (rows <= VectorTile.ROWS - WIDTH) {
      for (int i = 0; i < rows; i += WIDTH) {
        VectorTile.multiplyStrip(depth, a, aAt + i, b, bAt, c, cAt + i, ldc);
      }
    } else if (VectorTile.WIDE) {
      VectorTile.multiplyWide(depth, a, aAt, b, bAt, c, cAt, ldc);
    } else {
      VectorTile.multiplyNarrow(depth, a, aAt, b, bAt, c, cAt, ldc);
    }
  }

  @Override
  public void packRows(double[] from, int fromAt, int length, double[] to, int toAt, int stride) {
    for (int i = 0, q = toAt, r = 0; i < length; i += WIDTH) {
      fromArray(SPECIES, from, fromAt + i).intoArray(to, q + r);
      r += WIDTH;
      if (r == VectorTile.ROWS) {
        r = 0;
        q += stride;
      }
    }
  }

  @Override
  public void packQuotients(
      double[] from, int fromAt, int length, double divisor, double[] to, int toAt, int stride) {
    DoubleVector by = broadcast(SPECIES, divisor);
    for (int i = 0, q = toAt; i < length; i += VectorTile.COLUMNS, q += stride) {
      for (int r = 0; r < VectorTile.COLUMNS; r += WIDTH) {
        fromArray(SPECIES, from, fromAt + i + r).div(by).intoArray(to, q + r);
      }
    }
  }

  @Override
  public void addColumns(
      int count,
      int length,
      double[] a,
      int aAt,
      int lda,
      double[] x,
      int xAt,
      double[] y,
      int yAt) {
    int last = count - 1;
    int a1 = aAt + Math.min(1, last) * lda;
    int a2 = aAt + Math.min(2, last) * lda;
    int a3 = aAt + last * lda;
    DoubleVector x0 = broadcast(SPECIES, x[xAt]);
    DoubleVector x1 = broadcast(SPECIES, count > 1 ? x[xAt + 1] : 0.0);
    DoubleVector x2 = broadcast(SPECIES, count > 2 ? x[xAt + 2] : 0.0);
    DoubleVector x3 = broadcast(SPECIES, count > 3 ? x[xAt + 3] : 0.0);
    for (int i = 0; i < length; i += WIDTH) {
      DoubleVector sum = fromArray(SPECIES, a, aAt + i).mul(x0);
      sum = fromArray(SPECIES, a, a1 + i).fma(x1, sum);
      sum = fromArray(SPECIES, a, a2 + i).fma(x2, sum);
      sum = fromArray(SPECIES, a, a3 + i).fma(x3, sum);
      fromArray(SPECIES, y, yAt + i).add(sum).intoArray(y, yAt + i);
    }
  }

  @Override
  public void dotColumns(
      int count, int length, double[] a, int aAt, int lda, double[] x, int xAt, double[] scratch) {
    int last = count - 1;
    int a1 = aAt + Math.min(1, last) * lda;
    int a2 = aAt + Math.min(2, last) * lda;
    int a3 = aAt + Math.min(3, last) * lda;
    for (int lane = 0; lane < LANES; lane += WIDTH) {
      DoubleVector s0 = DoubleVector.zero(SPECIES);
      DoubleVector s1 = s0;
      DoubleVector s2 = s0;
      DoubleVector s3 = s0;
      for (int i = ((length - 1) & -LANES) + lane; i >= 0; i -= LANES) {
        DoubleVector xi = fromArray(SPECIES, x, xAt + i);
        s3 = fromArray(SPECIES, a, a3 + i).fma(xi, s3);
        s2 = fromArray(SPECIES, a, a2 + i).fma(xi, s2);
        s1 = fromArray(SPECIES, a, a1 + i).fma(xi, s1);
        s0 = fromArray(SPECIES, a, aAt + i).fma(xi, s0);
      }
      s0.intoArray(scratch, lane);
      s1.intoArray(scratch, LANES + lane);
      s2.intoArray(scratch, 2 * LANES + lane);
      s3.intoArray(scratch, 3 * LANES + lane);
    }
  }

  @Override
  public double sum(double[] a, int at, int length, double[] scratch) {
    for (int lane = 0; lane < LANES; lane += WIDTH) {
      DoubleVector sum = DoubleVector.zero(SPECIES);
      for (int i = lane; i < length; i += LANES) {
        sum = sum.add(fromArray(SPECIES, a, at + i));
      }
      sum.intoArray(scratch, lane);
    }
    return Kernel.total(scratch, 0);
  }

  @Override
  public double dot(double[] x, double[] y, int from, int to, double[] scratch) {
    for (int lane = 0; lane < LANES; lane += WIDTH) {
      DoubleVector s0 = DoubleVector.zero(SPECIES);
      DoubleVector s1 = s0;
      DoubleVector s2 = s0;
      DoubleVector s3 = s0;
      for (int i = from + lane; i < to; i += SCRATCH) {
        s0 = fromArray(SPECIES, x, i).fma(fromArray(SPECIES, y, i), s0);
        s1 = fromArray(SPECIES, x, i + LANES).fma(fromArray(SPECIES, y, i + LANES), s1);
        s2 = fromArray(SPECIES, x, i + 2 * LANES).fma(fromArray(SPECIES, y, i + 2 * LANES), s2);
        s3 = fromArray(SPECIES, x, i + 3 * LANES).fma(fromArray(SPECIES, y, i + 3 * LANES), s3);
      }
      s0.add(s1).add(s2.add(s3)).intoArray(scratch, lane);
    }
    return Kernel.total(scratch, 0);
  }

  @Override
  public void addCombination(
      double[][] basis, int count, double[] weights, int from, int to, double[] y, int yAt) {
    int end = from + ((to - from) & -WIDTH);
    int shift = yAt - from;
    for (int k = 0; k < count; k += GROUP) {
      // A missing vector repeats the last one with weight zero.
      double[] b0 = basis[k];
      double[] b1 = basis[Math.min(k + 1, count - 1)];
      double[] b2 = basis[Math.min(k + 2, count - 1)];
      double[] b3 = basis[Math.min(k + 3, count - 1)];
      DoubleVector w0 = broadcast(SPECIES, weights[k]);
      DoubleVector w1 = broadcast(SPECIES, k + 1 < count ? weights[k + 1] : 0.0);
      DoubleVector w2 = broadcast(SPECIES, k + 2 < count ? weights[k + 2] : 0.0);
      DoubleVector w3 = broadcast(SPECIES, k + 3 < count ? weights[k + 3] : 0.0);
      for (int i = from; i < end; i += WIDTH) {
        DoubleVector sum = fromArray(SPECIES, b0, i).fma(w0, fromArray(SPECIES, y, shift + i));
        sum = fromArray(SPECIES, b1, i).fma(w1, sum);
        sum = fromArray(SPECIES, b2, i).fma(w2, sum);
        fromArray(SPECIES, b3, i).fma(w3, sum).intoArray(y, shift + i);
      }
    }
    if (end < to) {
      ScalarKernel.INSTANCE.addCombination(basis, count, weights, end, to, y, shift + end);
    }
  }
}
