package org.lowmode.kernel;

import static java.lang.Math.fma;
import static org.lowmode.kernel.Blas.roundoff;
import static org.lowmode.kernel.BlockKernel.VECTORS;

/** The double-double kernel in plain Java. */
final class ScalarPreciseKernel implements PreciseKernel {
  static final ScalarPreciseKernel INSTANCE = new ScalarPreciseKernel();

  private ScalarPreciseKernel() {}

  @Override
  public void addCombination(
      Combination terms, int from, int to, double[] yHigh, double[] yLow, int yAt) {
    int shift = yAt - from;
    for (int k = 0; k < terms.count(); k += 2) {
      // A missing second vector repeats the first with weight zero.
      int next = Math.min(k + 1, terms.count() - 1);
      double[] aHigh = terms.high()[k];
      double[] aLow = terms.low()[k];
      double[] bHigh = terms.high()[next];
      double[] bLow = terms.low()[next];
      double vHigh = terms.weightHigh()[k];
      double vLow = terms.weightLow()[k];
      double wHigh = next > k ? terms.weightHigh()[next] : 0;
      double wLow = next > k ? terms.weightLow()[next] : 0;
      for (int i = from; i < to; i++) {
        double p = aHigh[i] * vHigh;
        double q = bHigh[i] * wHigh;
        double pLost = fma(aLow[i], vHigh, fma(aHigh[i], vLow, fma(aHigh[i], vHigh, -p)));
        double qLost = fma(bLow[i], wHigh, fma(bHigh[i], wLow, fma(bHigh[i], wHigh, -q)));
        double y = yHigh[shift + i];
        double first = y + p;
        double second = first + q;
        double lost =
            (yLow[shift + i] + (pLost + qLost))
                + (roundoff(y, p, first) + roundoff(first, q, second));
        double sum = second + lost;
        yHigh[shift + i] = sum;
        yLow[shift + i] = lost - (sum - second);
      }
    }
  }

  @Override
  public void dot(double[] x, double[] yHigh, double[] yLow, int from, int to, double[] scratch) {
    for (int lane = 0; lane < Kernel.LANES; lane++) {
      double sum = 0;
      double lost = 0;
      for (int i = from + lane; i < to; i += Kernel.LANES) {
        double product = x[i] * yHigh[i];
        double next = sum + product;
        lost += fma(x[i], yLow[i], fma(x[i], yHigh[i], -product)) + roundoff(sum, product, next);
        sum = next;
      }
      scratch[lane] = sum;
      scratch[Kernel.LANES + lane] = lost;
    }
  }

  @Override
  public void multiplyRows(
      SparseRows a, int from, int to, double[] x, double[] high, double[] low) {
    int[] column = a.column();
    double[] value = a.value();
    double[] valueLow = a.valueLow();
    for (int r = from; r < to; r++) {
      for (int v = 0; v < VECTORS; v++) {
        double own = x[r * VECTORS + v];
        double sum = a.diagonal()[r] * own;
        double lost = fma(a.diagonalLow()[r], own, fma(a.diagonal()[r], own, -sum));
        for (int p = a.start()[r], end = a.start()[r + 1]; p < end; p++) {
          double entry = x[column[p] * VECTORS + v];
          double product = value[p] * entry;
          double next = sum + product;
          lost +=
              fma(valueLow[p], entry, fma(value[p], entry, -product))
                  + roundoff(sum, product, next);
          sum = next;
        }
        high[(r - from) * VECTORS + v] = sum + lost;
        low[(r - from) * VECTORS + v] = roundoff(sum, lost, sum + lost);
      }
    }
  }
}
