package org.lowmode.eigen.symmetric;

import static org.lowmode.base.Numbers.ROUNDOFF;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A symmetric positive definite operator C whose eigenvalues are 1 / (λ + σ), for the eigenvalues λ
 * of a problem and a shift σ. A problem that is self-adjoint in another inner product changes
 * variables here, so that the iterations know only the Euclidean one. Vectors given to C are
 * orthogonal to the problem's null space.
 */
public interface SymmetricInverse {
  /**
   * What an eigenvector says about its eigenvalue. Errors are absolute upper estimates.
   *
   * @param value the Rayleigh quotient of C z, from a sum of squares
   * @param quotientError its rounding error; infinite where there is no such quotient
   * @param inverseError how far rounding inside C moves this eigenvalue
   */
  record Quotient(double value, double quotientError, double inverseError) {}

  /** Overwrites z with scale · C z. */
  void apply(double[] z, double scale);

  /**
   * Does what {@link #apply} does, for a unit eigenvector z and a scale near its λ + σ.
   *
   * @param shape if given, receives the result in the problem's own variables. These come out of
   *     the solve, since changing back would magnify z's rounding where a mass is small.
   */
  Quotient applyAndMeasure(double[] z, double scale, double @Nullable [] shape);

  /**
   * Whether it has the two methods below, which take eight vectors in about the time of two alone.
   */
  default boolean gainsFromBlocks() {
    return false;
  }

  /** Overwrites a panel with its image. */
  default void applyToPanel(double[] panel) {
    throw new UnsupportedOperationException("this inverse takes one vector at a time");
  }

  /**
   * {@link #applyAndMeasure} for up to eight vectors, each with its scale. The array of shapes may
   * be empty.
   *
   * @param panel workspace
   */
  default List<Quotient> applyAndMeasureAll(
      double[][] block, double[] scales, double[][] shapes, double[] panel) {
    throw new UnsupportedOperationException("this inverse takes one vector at a time");
  }

  /**
   * For a matrix with rounded entries, a diagonal in z's variables that bounds that rounding as a
   * quadratic form. Null where {@link Quotient} counts all rounding.
   */
  default double @Nullable [] entryRounding() {
    return null;
  }

  /**
   * The relative residual that rounding alone may keep an eigenvector from going below. Chosen: two
   * roundoffs of the largest value in a pass, which may be 64 times this one. It only lets an
   * iteration stop; the estimate takes the residual that was measured.
   */
  default double noise(double scale) {
    return 128 * ROUNDOFF;
  }
}
