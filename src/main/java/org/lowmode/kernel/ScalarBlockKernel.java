package org.lowmode.kernel;

import static java.lang.Math.fma;

import java.util.Arrays;

/** The block kernel in plain Java. */
final class ScalarBlockKernel implements BlockKernel {
  static final ScalarBlockKernel INSTANCE = new ScalarBlockKernel();

  private ScalarBlockKernel() {}

  @Override
  public void dotTile(double[][] a, double[][] x, int from, int to, double[] scratch) {
    double[] a0 = a[0];
    double[] a1 = a[1];
    double[] a2 = a[2];
    double[] a3 = a[3];
    for (int j = 0; j < TILE; j++) {
      double[] other = x[j];
      for (int lane = 0; lane < Kernel.LANES; lane++) {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        for (int p = from + lane; p < to; p += Kernel.LANES) {
          s0 = fma(a0[p], other[p], s0);
          s1 = fma(a1[p], other[p], s1);
          s2 = fma(a2[p], other[p], s2);
          s3 = fma(a3[p], other[p], s3);
        }
        int at = j * TILE * Kernel.LANES + lane;
        scratch[at] = s0;
        scratch[at + Kernel.LANES] = s1;
        scratch[at + 2 * Kernel.LANES] = s2;
        scratch[at + 3 * Kernel.LANES] = s3;
      }
    }
  }

  @Override
  public void combineTile(double[][] a, double[] weights, int from, int to, double[][] y) {
    for (int j = 0; j < TILE; j++) {
      Kernels.current()
          .addCombination(
              a, TILE, Arrays.copyOfRange(weights, j * TILE, (j + 1) * TILE), from, to, y[j], 0);
    }
  }
}
