package org.lowmode.operator;

import org.jspecify.annotations.Nullable;
import org.lowmode.eigen.Method;
import org.lowmode.eigen.pencil.PencilSolver;
import org.lowmode.eigen.preconditioned.PreconditionedCost;
import org.lowmode.eigen.symmetric.SymmetricSolver;
import org.lowmode.ldu.symmetric.FactorCost;
import org.lowmode.solver.DominantRoute;

/**
 * Adds the cost of the iteration, which is the same for every operator, to that of an operator's
 * own matrices and factors. Sums are in doubles, so no size overflows them. Times only order and
 * group the cases of a sweep, so a factor of two in them does no harm.
 */
public final class CostModel {
  /** Measured: what the smallest case takes in a warm JVM. */
  private static final double SECONDS_PER_CASE = 1e-4;

  /** Measured: orthogonalizing against one entry of one basis vector. */
  private static final double SECONDS_PER_BASIS_ENTRY = 6e-10;

  /** Measured: the basis that a step meets holds, on average, about this many vectors beyond k. */
  private static final int SPARE_VECTORS = 10;

  /** Measured: a vector in a block takes this part of the time that it would take alone. */
  private static final double IN_A_BLOCK = 0.6;

  /** Measured: a pencil's products in one step, for each byte of its matrices. */
  private static final double PRODUCT_SECONDS_PER_BYTE = 2e-10;

  /** Measured: refining a pencil's mode in double-double, for each entry of each of its slice. */
  private static final double REFINING_SECONDS_PER_ENTRY = 8e-9;

  private CostModel() {}

  /**
   * The cost of a case.
   *
   * @param setupSeconds the time to read or assemble the matrices, and to factor them
   * @param inverseSeconds the time to apply the inverse once
   * @param bytes the heap that the matrices and their factors hold
   * @param panels whether the inverse can take a block of vectors at once
   */
  public static Cost of(
      Settings settings,
      long unknowns,
      double setupSeconds,
      double inverseSeconds,
      double bytes,
      boolean panels) {
    double n = (double) unknowns;
    int k = settings.plannedModes(unknowns);
    double vectors = (double) SymmetricSolver.vectorsHeld(unknowns, k, settings.flag("vectors"));
    double step = inverseSeconds + SECONDS_PER_BASIS_ENTRY * n * (SPARE_VECTORS + (double) k);
    return new Cost(
        unknowns,
        SECONDS_PER_CASE
            + setupSeconds
            + steps(settings, k, panels && SymmetricSolver.takesBlocks(unknowns, k)) * step,
        (long) (bytes + Double.BYTES * n * vectors));
  }

  /**
   * The cost of the lowest modes of a symmetric dominant matrix, if they are sought with an
   * approximate factor; null if they are not.
   *
   * @param entries the off-diagonal ones
   * @param exact the prediction for the exact factor
   * @param setupSeconds the time to read or assemble the matrix
   * @param bytes the heap that the matrix holds
   */
  public static @Nullable Cost ifApproximated(
      Settings settings,
      long unknowns,
      double entries,
      boolean grid,
      FactorCost exact,
      double setupSeconds,
      double bytes) {
    int k = settings.plannedModes(unknowns);
    Method method = Method.ofWord(settings.word("method"));
    if (settings.baseline()
        || !settings.interval().isAll()
        || !DominantRoute.approximates(method, k, unknowns, entries, grid, () -> exact)) {
      return null;
    }
    PreconditionedCost cost =
        PreconditionedCost.of(unknowns, entries, grid, k, settings.flag("vectors"));
    return new Cost(
        unknowns,
        SECONDS_PER_CASE + setupSeconds + cost.seconds(),
        (long) (bytes + (double) cost.bytes()));
  }

  /**
   * The cost of a case that goes to the pencil solver, which holds two sets of factors and three
   * vectors for each mode, and takes about four solves for each.
   *
   * @param k the number of modes that are expected
   * @param setupSeconds the time to read or assemble the matrices
   * @param bytes the heap that the matrices hold
   */
  public static Cost ofPencil(
      Settings settings,
      long unknowns,
      int k,
      double setupSeconds,
      FactorCost factor,
      double bytes) {
    double n = (double) unknowns;
    double factorizations = PencilSolver.factorizations(unknowns, k, settings.interval());
    int slice = PencilSolver.modesOfASlice(k);
    double step =
        factor.solveSeconds()
            + PRODUCT_SECONDS_PER_BYTE * bytes
            + SECONDS_PER_BASIS_ENTRY * n * (SPARE_VECTORS + (double) slice);
    return new Cost(
        unknowns,
        SECONDS_PER_CASE
            + setupSeconds
            + factorizations * factor.factorSeconds()
            + (25 + 4.0 * k) * step
            + REFINING_SECONDS_PER_ENTRY * n * k * slice,
        (long) (bytes + 2.0 * factor.bytes() + Double.BYTES * n * Math.min(3 * n, 3.0 * k + 30)));
  }

  /**
   * Measured on Laplacians: applications of the inverse. Several modes need a second pass, to show
   * that none was missed, and inverse iteration takes about three times the steps of Lanczos.
   */
  private static double steps(Settings settings, int k, boolean blocks) {
    double lanczos = k == 1 ? 13 : 25 + 6.0 * k;
    if (settings.word("method").equals("inverse-iteration")) {
      return 3 * lanczos;
    }
    return blocks ? IN_A_BLOCK * (80 + 4.5 * k) : lanczos;
  }
}
