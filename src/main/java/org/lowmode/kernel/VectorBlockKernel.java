package org.lowmode.kernel;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.lowmode.kernel.VectorKernel.SPECIES;
import static org.lowmode.kernel.VectorKernel.WIDTH;

import jdk.incubator.vector.DoubleVector;

/**
 * The block kernel on the Vector API. As in {@link VectorTile}, every sum is a local variable of
 * its own. Only {@link Kernels} may load this class.
 */
final class VectorBlockKernel implements BlockKernel {
  @Override
  public void dotTile(double[][] a, double[][] x, int from, int to, double[] scratch) {
    dotHalfTile(a, x[0], x[1], from, to, scratch, 0);
    dotHalfTile(a, x[2], x[3], from, to, scratch, 2 * TILE * Kernel.LANES);
  }

  /** Half a tile's sums fit the sixteen registers of a processor without AVX-512. */
  private static void dotHalfTile(
      double[][] a, double[] x0, double[] x1, int from, int to, double[] scratch, int at) {
    double[] a0 = a[0];
    double[] a1 = a[1];
    double[] a2 = a[2];
    double[] a3 = a[3];
    for (int lane = 0; lane < Kernel.LANES; lane += WIDTH) {
      DoubleVector zero = DoubleVector.zero(SPECIES);
      DoubleVector s00 = zero;
      DoubleVector s01 = zero;
      DoubleVector s02 = zero;
      DoubleVector s03 = zero;
      DoubleVector s10 = zero;
      DoubleVector s11 = zero;
      DoubleVector s12 = zero;
      DoubleVector s13 = zero;
      for (int p = from + lane; p < to; p += Kernel.LANES) {
        DoubleVector first = fromArray(SPECIES, x0, p);
        DoubleVector second = fromArray(SPECIES, x1, p);
        DoubleVector entry = fromArray(SPECIES, a0, p);
        s00 = entry.fma(first, s00);
        s10 = entry.fma(second, s10);
        entry = fromArray(SPECIES, a1, p);
        s01 = entry.fma(first, s01);
        s11 = entry.fma(second, s11);
        entry = fromArray(SPECIES, a2, p);
        s02 = entry.fma(first, s02);
        s12 = entry.fma(second, s12);
        entry = fromArray(SPECIES, a3, p);
        s03 = entry.fma(first, s03);
        s13 = entry.fma(second, s13);
      }
      s00.intoArray(scratch, at + lane);
      s01.intoArray(scratch, at + Kernel.LANES + lane);
      s02.intoArray(scratch, at + 2 * Kernel.LANES + lane);
      s03.intoArray(scratch, at + 3 * Kernel.LANES + lane);
      s10.intoArray(scratch, at + 4 * Kernel.LANES + lane);
      s11.intoArray(scratch, at + 5 * Kernel.LANES + lane);
      s12.intoArray(scratch, at + 6 * Kernel.LANES + lane);
      s13.intoArray(scratch, at + 7 * Kernel.LANES + lane);
    }
  }

  @Override
  public void combineTile(double[][] a, double[] weights, int from, int to, double[][] y) {
    combineHalfTile(a, weights, 0, from, to, y[0], y[1]);
    combineHalfTile(a, weights, 2 * TILE, from, to, y[2], y[3]);
  }

  private static void combineHalfTile(
      double[][] a, double[] weights, int at, int from, int to, double[] y0, double[] y1) {
    double[] a0 = a[0];
    double[] a1 = a[1];
    double[] a2 = a[2];
    double[] a3 = a[3];
    DoubleVector w00 = broadcast(SPECIES, weights[at]);
    DoubleVector w01 = broadcast(SPECIES, weights[at + 1]);
    DoubleVector w02 = broadcast(SPECIES, weights[at + 2]);
    DoubleVector w03 = broadcast(SPECIES, weights[at + 3]);
    DoubleVector w10 = broadcast(SPECIES, weights[at + 4]);
    DoubleVector w11 = broadcast(SPECIES, weights[at + 5]);
    DoubleVector w12 = broadcast(SPECIES, weights[at + 6]);
    DoubleVector w13 = broadcast(SPECIES, weights[at + 7]);
    for (int p = from; p < to; p += WIDTH) {
      DoubleVector first = fromArray(SPECIES, y0, p - from);
      DoubleVector second = fromArray(SPECIES, y1, p - from);
      DoubleVector entry = fromArray(SPECIES, a0, p);
      first = entry.fma(w00, first);
      second = entry.fma(w10, second);
      entry = fromArray(SPECIES, a1, p);
      first = entry.fma(w01, first);
      second = entry.fma(w11, second);
      entry = fromArray(SPECIES, a2, p);
      first = entry.fma(w02, first);
      second = entry.fma(w12, second);
      entry = fromArray(SPECIES, a3, p);
      first = entry.fma(w03, first);
      second = entry.fma(w13, second);
      first.intoArray(y0, p - from);
      second.intoArray(y1, p - from);
    }
  }
}
