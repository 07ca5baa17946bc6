package org.lowmode.matrix;

import static org.lowmode.base.Numbers.ROUNDOFF;

import org.lowmode.kernel.Blas;

/**
 * xᵀA x for a symmetric A = D(M, v), as Σ |m_ij| (x_i ± x_j)² + Σ v_i x_i². No term cancels another
 * unless v is negative, so the sum is as accurate as its terms however ill-conditioned A is.
 *
 * @param negative the magnitude of the terms with negative v
 * @param diagonal Σ |a_ii| x_i², which is what rounding errors in x are weighed by
 */
public record QuadraticForm(double value, double negative, double diagonal) {
  /** The relative error of an entry of x, when x is the result of a solve. */
  private static final double ENTRY_NOISE = 4 * ROUNDOFF;

  public static QuadraticForm of(DominantMatrix matrix, double[] x) {
    int[] start = matrix.offDiagonal().start();
    int[] column = matrix.offDiagonal().column();
    double[] entry = matrix.offDiagonal().value();
    double[] v = matrix.dominance();
    double value = 0;
    double lost = 0;
    double negative = 0;
    double diagonal = 0;
    for (int i = 0; i < x.length; i++) {
      double own = v[i] * x[i] * x[i];
      lost += Blas.roundoff(value, own, value + own);
      value += own;
      if (own < 0) {
        negative -= own;
      }
      double row = Math.abs(own);
      for (int p = start[i]; p < start[i + 1] && column[p] < i; p++) {
        double other = entry[p] < 0 ? -x[column[p]] : x[column[p]];
        double weight = Math.abs(entry[p]);
        double difference = x[i] + other;
        double term = weight * difference * difference;
        lost += Blas.roundoff(value, term, value + term);
        value += term;
        row += weight * x[i] * x[i] + weight * other * other;
      }
      diagonal += row;
    }
    // The error term of a sum that overflowed is NaN.
    return new QuadraticForm(Double.isFinite(value) ? value + lost : value, negative, diagonal);
  }

  /** The sum of the terms' magnitudes. */
  double magnitude() {
    return value + 2 * negative;
  }

  /**
   * The absolute error against the energy of the eigenvector that x is a rounding of: a few
   * roundings in each entry of the matrix and in each term, and the energy of the noise in x. The
   * latter passes the former once the condition number nears 1 / u.
   */
  public double error() {
    return 8 * ROUNDOFF * magnitude() + ENTRY_NOISE * ENTRY_NOISE * diagonal;
  }
}
