package org.lowmode.eigen;

import org.apache.commons.numbers.core.Sum;
import org.jspecify.annotations.Nullable;
import org.lowmode.base.Resources;
import org.lowmode.ldu.Factorization;
import org.lowmode.ldu.SymmetricAnalysis;
import org.lowmode.matrix.AssembledMatrix;
import org.lowmode.matrix.OffDiagonal;

/**
 * The baseline: K x = λ M x through the Cholesky factor of the assembled K. Its eigenvalue is the
 * iteration's own, as a conventional solver gives it. Only the error estimate looks further.
 */
final class CholeskyProblem implements SymmetricProblem {
  private final AssembledMatrix matrix;
  private final double @Nullable [] mass;
  private final Resources resources;
  private long factorBytes;

  CholeskyProblem(AssembledMatrix matrix, double @Nullable [] mass, Resources resources) {
    this.matrix = matrix;
    this.mass = mass;
    this.resources = resources;
  }

  @Override
  public int size() {
    return matrix.size();
  }

  @Override
  public long bytes() {
    return matrix.offDiagonal().bytes() + 24L * size() + factorBytes;
  }

  /** Losing digits is what the baseline is for; it fails only when none is left. */
  @Override
  public double tolerableError() {
    return 1;
  }

  @Override
  public SymmetricInverse invert(double shift) {
    Factorization factors =
        SymmetricAnalysis.of(matrix.offDiagonal(), resources).cholesky(matrix, resources);
    factorBytes = factors.bytes();
    return new MassScaledInverse(factors, mass == null ? null : Vectors.squareRoots(mass)) {
      @Override
      protected Reading measure(double[] x, double scale) {
        return new Reading(scale, Double.POSITIVE_INFINITY, lostAccuracy(x, scale));
      }

      /** A triangular solve sees the square root of the condition number. */
      @Override
      public double noise(double scale) {
        double largest = 0;
        for (int i = 0; i < size(); i++) {
          largest = Math.max(largest, matrix.diagonal()[i] / (mass == null ? 1 : mass[i]));
        }
        return 128 * ROUNDOFF * (1 + Math.sqrt(largest / scale));
      }
    };
  }

  /**
   * Rounding K's entries moves λ by up to a few u |x|ᵀ|K||x|. What the factorization adds is
   * measured, as the distance to the quotient xᵀK x summed in extended precision.
   */
  private double lostAccuracy(double[] x, double eigenvalue) {
    OffDiagonal off = matrix.offDiagonal();
    Sum quotient = Sum.create();
    double magnitude = 0;
    double norm = 0;
    for (int i = 0; i < x.length; i++) {
      Sum row = Sum.create().addProduct(matrix.diagonal()[i], x[i]);
      double absolute = Math.abs(matrix.diagonal()[i] * x[i]);
      for (int p = off.start()[i]; p < off.start()[i + 1]; p++) {
        row.addProduct(off.value()[p], x[off.column()[p]]);
        absolute += Math.abs(off.value()[p] * x[off.column()[p]]);
      }
      quotient.add(row.getAsDouble() * x[i]);
      // A diagonal that is the sum of many entries has been rounded many times.
      int terms = off.start()[i + 1] - off.start()[i];
      magnitude += Math.max(2, terms / 4.0) * absolute * Math.abs(x[i]);
      norm += (mass == null ? 1 : mass[i]) * x[i] * x[i];
    }
    double measured = Math.abs(quotient.getAsDouble() / norm - eigenvalue);
    return SymmetricInverse.ROUNDOFF * (magnitude / norm + 8 * eigenvalue) + 2 * measured;
  }
}
