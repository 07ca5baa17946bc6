package org.lowmode.eigen.symmetric;

import org.lowmode.eigen.Request;
import org.lowmode.eigen.Spectrum;
import org.lowmode.eigen.krylov.BlockLanczos;
import org.lowmode.eigen.krylov.Lanczos;
import org.lowmode.kernel.BlockKernel;
import org.lowmode.matrix.AssembledMatrix;
import org.lowmode.matrix.DominantMatrix;
import org.lowmode.matrix.Mass;

/**
 * The lowest modes of problems with a real spectrum, with multiplicity. Arnoldi's recurrence on a
 * symmetric operator is that of Lanczos with full reorthogonalization, so a request for either runs
 * Lanczos, and the result says so.
 */
public final class SymmetricSolver {
  /** Chosen: some hundred times what a pass usually takes, so only a hopeless one meets it. */
  private static final int STEPS_PER_PASS = 20_000;

  private SymmetricSolver() {}

  /** A x = λ M x to full relative accuracy. A is symmetric, and may be singular or reducible. */
  public static Spectrum accurate(DominantMatrix matrix, Mass mass, Request request) {
    return solve(new DominantProblem(matrix, mass, request.resources()), request);
  }

  /**
   * The same through a Cholesky factor of the assembled matrix.
   *
   * @throws org.lowmode.ldu.BreakdownException where a pivot is not positive
   */
  public static Spectrum conventional(AssembledMatrix matrix, Mass mass, Request request) {
    return solve(new CholeskyProblem(matrix, mass, request.resources()), request);
  }

  public static Spectrum solve(SymmetricProblem problem, Request request) {
    Request.requireModes(request.k(), problem.size());
    return new SymmetricSearch(problem, request, STEPS_PER_PASS).run();
  }

  /** Whether a search for k modes iterates on blocks, where its inverse gains from them. */
  public static boolean takesBlocks(long size, int k) {
    return SymmetricSearch.blocksPay(size, SymmetricSearch.blockShare(k));
  }

  /** The most vectors of a given length that a search for k modes usually holds at once. */
  public static long vectorsHeld(long size, int k, boolean shapes) {
    long basis = Lanczos.basisSize(size, Math.min(k, SymmetricSearch.MOST_PER_PASS));
    if (takesBlocks(size, k)) {
      // The next block and the solver's workspace come on top of the basis.
      basis = BlockLanczos.basisSize(SymmetricSearch.blockShare(k)) + 2L * BlockKernel.VECTORS;
    }
    return Math.min(basis, size) + (shapes ? 2L : 1L) * k + 1;
  }
}
