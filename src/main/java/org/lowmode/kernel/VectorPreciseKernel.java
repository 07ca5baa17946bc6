package org.lowmode.kernel;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.lowmode.kernel.BlockKernel.VECTORS;
import static org.lowmode.kernel.VectorKernel.SPECIES;
import static org.lowmode.kernel.VectorKernel.WIDTH;

import jdk.incubator.vector.DoubleVector;

/**
 * The double-double kernel on the Vector API. The two-sums are written out, because a vector that
 * is passed to a method of ours may leave its register. Only {@link Kernels} may load this class.
 */
final class VectorPreciseKernel implements PreciseKernel {
  @Override
  public void addCombination(
      Combination terms, int from, int to, double[] yHigh, double[] yLow, int yAt) {
    int end = from + ((to - from) & -WIDTH);
    int shift = yAt - from;
    for (int k = 0; k < terms.count(); k += 2) {
      int next = Math.min(k + 1, terms.count() - 1);
      double[] aHigh = terms.high()[k];
      double[] aLow = terms.low()[k];
      double[] bHigh = terms.high()[next];
      double[] bLow = terms.low()[next];
      DoubleVector vHigh = broadcast(SPECIES, terms.weightHigh()[k]);
      DoubleVector vLow = broadcast(SPECIES, terms.weightLow()[k]);
      DoubleVector wHigh = broadcast(SPECIES, next > k ? terms.weightHigh()[next] : 0.0);
      DoubleVector wLow = broadcast(SPECIES, next > k ? terms.weightLow()[next] : 0.0);
      for (int i = from; i < end; i += WIDTH) {
        DoubleVector a = fromArray(SPECIES, aHigh, i);
        DoubleVector b = fromArray(SPECIES, bHigh, i);
        DoubleVector p = a.mul(vHigh);
        DoubleVector q = b.mul(wHigh);
        DoubleVector pLost =
            fromArray(SPECIES, aLow, i).fma(vHigh, a.fma(vLow, a.fma(vHigh, p.neg())));
        DoubleVector qLost =
            fromArray(SPECIES, bLow, i).fma(wHigh, b.fma(wLow, b.fma(wHigh, q.neg())));
        DoubleVector y = fromArray(SPECIES, yHigh, shift + i);
        DoubleVector first = y.add(p);
        DoubleVector second = first.add(q);
        DoubleVector pKept = first.sub(y);
        DoubleVector qKept = second.sub(first);
        DoubleVector firstLost = y.sub(first.sub(pKept)).add(p.sub(pKept));
        DoubleVector secondLost = first.sub(second.sub(qKept)).add(q.sub(qKept));
        DoubleVector lost =
            fromArray(SPECIES, yLow, shift + i)
                .add(pLost.add(qLost))
                .add(firstLost.add(secondLost));
        DoubleVector sum = second.add(lost);
        sum.intoArray(yHigh, shift + i);
        lost.sub(sum.sub(second)).intoArray(yLow, shift + i);
      }
    }
    if (end < to) {
      ScalarPreciseKernel.INSTANCE.addCombination(terms, end, to, yHigh, yLow, shift + end);
    }
  }

  @Override
  public void dot(double[] x, double[] yHigh, double[] yLow, int from, int to, double[] scratch) {
    for (int lane = 0; lane < Kernel.LANES; lane += WIDTH) {
      DoubleVector sum = DoubleVector.zero(SPECIES);
      DoubleVector lost = sum;
      for (int i = from + lane; i < to; i += Kernel.LANES) {
        DoubleVector a = fromArray(SPECIES, x, i);
        DoubleVector b = fromArray(SPECIES, yHigh, i);
        DoubleVector product = a.mul(b);
        DoubleVector next = sum.add(product);
        DoubleVector kept = next.sub(sum);
        DoubleVector inProduct = a.fma(fromArray(SPECIES, yLow, i), a.fma(b, product.neg()));
        lost = lost.add(inProduct.add(sum.sub(next.sub(kept)).add(product.sub(kept))));
        sum = next;
      }
      sum.intoArray(scratch, lane);
      lost.intoArray(scratch, Kernel.LANES + lane);
    }
  }

  @Override
  public void multiplyRows(
      SparseRows a, int from, int to, double[] x, double[] high, double[] low) {
    for (int r = from; r < to; r++) {
      for (int lane = 0; lane < VECTORS; lane += WIDTH) {
        multiplyRow(a, r, lane, x, high, low, (r - from) * VECTORS + lane);
      }
    }
  }

  private static void multiplyRow(
      SparseRows a, int r, int lane, double[] x, double[] high, double[] low, int at) {
    int[] column = a.column();
    double[] value = a.value();
    double[] valueLow = a.valueLow();
    DoubleVector own = fromArray(SPECIES, x, r * VECTORS + lane);
    DoubleVector diagonal = broadcast(SPECIES, a.diagonal()[r]);
    DoubleVector sum = own.mul(diagonal);
    DoubleVector lost =
        own.fma(broadcast(SPECIES, a.diagonalLow()[r]), own.fma(diagonal, sum.neg()));
    for (int p = a.start()[r], end = a.start()[r + 1]; p < end; p++) {
      DoubleVector entry = fromArray(SPECIES, x, column[p] * VECTORS + lane);
      DoubleVector weight = broadcast(SPECIES, value[p]);
      DoubleVector product = entry.mul(weight);
      DoubleVector next = sum.add(product);
      DoubleVector kept = next.sub(sum);
      DoubleVector inProduct =
          entry.fma(broadcast(SPECIES, valueLow[p]), entry.fma(weight, product.neg()));
      lost = lost.add(inProduct.add(sum.sub(next.sub(kept)).add(product.sub(kept))));
      sum = next;
    }
    DoubleVector total = sum.add(lost);
    DoubleVector kept = total.sub(sum);
    total.intoArray(high, at);
    sum.sub(total.sub(kept)).add(lost.sub(kept)).intoArray(low, at);
  }
}
