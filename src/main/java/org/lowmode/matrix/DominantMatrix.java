package org.lowmode.matrix;

import org.apache.commons.numbers.core.Sum;

/**
 * The paper's D(M, v): the matrix with off-diagonal part M whose diagonal entry i is v[i] plus the
 * magnitudes in row i of M. Small relative changes of M and v move every eigenvalue of a symmetric
 * matrix by as little, which is untrue of the assembled diagonal. An entry of v may be negative;
 * the guarantee then weakens by the cancellation that it causes.
 */
public record DominantMatrix(OffDiagonal offDiagonal, double[] dominance) {
  public int size() {
    return dominance.length;
  }

  /** Whether some row is not dominant. */
  public boolean hasDeficit() {
    for (double v : dominance) {
      if (v < 0) {
        return true;
      }
    }
    return false;
  }

  /**
   * Forms the diagonal, and so loses any dominance below its rounding. That suits the baseline,
   * preconditioners, and shifts far above that rounding.
   */
  public AssembledMatrix assemble() {
    double[] diagonal = new double[size()];
    for (int i = 0; i < diagonal.length; i++) {
      diagonal[i] = dominance[i] + offDiagonal.absoluteSum(i);
    }
    return new AssembledMatrix(offDiagonal, diagonal);
  }

  /** This matrix plus a diagonal one, which changes v alone. */
  public DominantMatrix plus(double[] diagonal) {
    double[] sum = diagonal.clone();
    for (int i = 0; i < sum.length; i++) {
      sum[i] += dominance[i];
    }
    return new DominantMatrix(offDiagonal, sum);
  }

  /**
   * A x, as v_i x_i + Σ |m_ij| (x_i ± x_j). The differences come first and the sum is compensated,
   * so the result is that of a matrix with small relative changes in M and v.
   */
  public double[] times(double[] x) {
    int[] start = offDiagonal.start();
    int[] column = offDiagonal.column();
    double[] value = offDiagonal.value();
    double[] product = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      Sum sum = Sum.of(dominance[i] * x[i]);
      for (int p = start[i]; p < start[i + 1]; p++) {
        double other = x[column[p]];
        sum.add(value[p] * (value[p] < 0 ? other - x[i] : other + x[i]));
      }
      product[i] = sum.getAsDouble();
    }
    return product;
  }
}
