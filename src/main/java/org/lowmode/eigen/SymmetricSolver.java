package org.lowmode.eigen;

import org.jspecify.annotations.Nullable;
import org.lowmode.base.BadInputException;
import org.lowmode.matrix.AssembledMatrix;
import org.lowmode.matrix.DominantMatrix;

/**
 * The lowest modes of problems with a real spectrum, with multiplicity. Arnoldi's recurrence on a
 * symmetric operator is that of Lanczos with full reorthogonalization, so both methods run the
 * latter.
 */
public final class SymmetricSolver {
  private static final int STEPS_PER_PASS = 20_000;

  private SymmetricSolver() {}

  /**
   * A x = λ M x to full relative accuracy. A is symmetric, and may be singular or reducible.
   *
   * @param mass the positive diagonal of M; null for the identity
   */
  public static Spectrum accurate(
      DominantMatrix matrix, double @Nullable [] mass, Request request) {
    return solve(new DominantProblem(matrix, mass, request.resources()), request);
  }

  /**
   * The same through a Cholesky factor of the assembled matrix.
   *
   * @throws org.lowmode.ldu.BreakdownException where a pivot is not positive
   */
  public static Spectrum conventional(
      AssembledMatrix matrix, double @Nullable [] mass, Request request) {
    return solve(new CholeskyProblem(matrix, mass, request.resources()), request);
  }

  public static Spectrum solve(SymmetricProblem problem, Request request) {
    requireModes(request.k(), problem.size());
    return new ModeSearch(problem, request, STEPS_PER_PASS).run();
  }

  /** Refuses a k above the number of eigenvalues. */
  public static void requireModes(int k, long available) {
    if (k > available) {
      throw new BadInputException(
          "k", k + " eigenvalues were asked for, but the problem has only n = " + available);
    }
  }

  /** The most vectors of a given length that a search for k modes usually holds at once. */
  public static long vectorsHeld(long size, int k, boolean shapes) {
    long basis = Lanczos.basisSize(size, Math.min(k, ModeSearch.MOST_PER_PASS));
    return Math.min(basis, size) + (shapes ? 2L : 1L) * k + 1;
  }
}
