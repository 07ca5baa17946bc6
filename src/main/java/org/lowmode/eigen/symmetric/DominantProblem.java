package org.lowmode.eigen.symmetric;

import static org.lowmode.base.Numbers.ROUNDOFF;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.lowmode.base.Resources;
import org.lowmode.ldu.BreakdownException;
import org.lowmode.ldu.Factorization;
import org.lowmode.ldu.symmetric.SymmetricAnalysis;
import org.lowmode.matrix.DominantMatrix;
import org.lowmode.matrix.Mass;
import org.lowmode.matrix.QuadraticForm;

/**
 * A x = λ M x for a symmetric A = D(M, v) and a positive diagonal mass. A + σM is D(M, v + σm), so
 * a shift costs no subtraction.
 */
final class DominantProblem implements SymmetricProblem {
  /**
   * What surrounds the factors' own error in the inverse's quotient. Counted: one rounding in the
   * shifted v, two for each of two weightings by the mass's root, one for the scale, and two for
   * the quotient.
   */
  private static final double SURROUNDING_ROUNDINGS = 8 * ROUNDOFF;

  /**
   * Chosen: a shift this far past the largest deficit leaves every v positive by more than
   * rounding.
   */
  private static final double PAST_DEFICIT = 1 + 1.0 / 16;

  /** The least shift, which leaves its reciprocal some room below overflow. */
  private static final double LEAST_SHIFT = 1e-300;

  private final DominantMatrix matrix;
  private final Mass mass;

  private final Resources resources;
  private final NullSpace nullSpace;
  private @Nullable SymmetricAnalysis analysis;
  private long factorBytes;

  DominantProblem(DominantMatrix matrix, Mass mass, Resources resources) {
    this.matrix = matrix;
    this.mass = mass;

    this.resources = resources;
    this.nullSpace = NullSpace.of(matrix, mass);
  }

  @Override
  public int size() {
    return matrix.size();
  }

  @Override
  public long bytes() {
    return matrix.offDiagonal().bytes() + 8L * size() + mass.bytes() + factorBytes;
  }

  @Override
  public NullSpace nullSpace() {
    return nullSpace;
  }

  @Override
  public boolean shiftable() {
    return true;
  }

  /**
   * A singular matrix starts below the first nonzero eigenvalue of a uniform path. Its own
   * generalized inverse would not do: the norm of that depends on which pivot comes last.
   */
  @Override
  public double firstShift() {
    if (nullSpace.dimension() == 0) {
      return 0;
    }
    double least = Double.MAX_VALUE;
    for (int i = 0; i < size(); i++) {
      double diagonal = Math.abs(matrix.dominance()[i]) + matrix.offDiagonal().absoluteSum(i);
      if (diagonal > 0) {
        least = Math.min(least, diagonal / mass.at(i));
      }
    }
    return Math.max(least / size() / size(), LEAST_SHIFT);
  }

  @Override
  public double safeShift() {
    double[] v = matrix.dominance();
    double deficit = 0;
    for (int i = 0; i < v.length; i++) {
      if (v[i] < 0) {
        deficit = Math.max(deficit, -v[i] / mass.at(i));
      }
    }
    return firstShift() + PAST_DEFICIT * deficit;
  }

  @Override
  public SymmetricInverse invert(double shift) {
    if (analysis == null) {
      analysis = SymmetricAnalysis.of(matrix.offDiagonal(), resources);
    }
    Factorization factors = analysis.accurate(shifted(shift), resources);
    if (factors.nullity() > 0) {
      throw new BreakdownException("a pivot is zero at the shift " + shift);
    }
    factorBytes = factors.bytes();
    return new MassScaledInverse(factors, mass, resources) {
      @Override
      protected Quotient measure(double[] x, double scale) {
        QuadraticForm energy = QuadraticForm.of(matrix, x);
        double norm = mass.normSquared(x);
        // The factors are those of a matrix with small relative changes in every term of the
        // shifted energy, whose magnitudes add up to no more than this.
        double magnitude = scale + 2 * energy.negative() / norm + 2 * Math.abs(shift);
        return new Quotient(
            energy.value() / norm,
            energy.error() / norm,
            (factors.roundingError() + SURROUNDING_ROUNDINGS) * magnitude);
      }
    };
  }

  private DominantMatrix shifted(double shift) {
    if (shift == 0) {
      return matrix;
    }
    double[] v = new double[size()];
    Arrays.setAll(v, i -> Math.fma(shift, mass.at(i), matrix.dominance()[i]));
    return new DominantMatrix(matrix.offDiagonal(), v);
  }
}
