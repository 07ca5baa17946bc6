package org.lowmode.ldu;

import org.jspecify.annotations.Nullable;

/**
 * P A Pᵀ = L D U, ready to solve with. Vectors are in the matrix's own numbering. Where a pivot is
 * exactly zero a solve takes its reciprocal as zero, which gives one solution of a consistent
 * singular system. An instance owns its workspace, so one thread uses it at a time.
 */
public interface Factorization {
  int size();

  /** Overwrites x with A⁻¹x. */
  void solve(double[] x);

  /** Overwrites x with A⁻ᵀx. */
  void solveTransposed(double[] x);

  /** The solves for eight vectors at once; null where that would gain nothing. */
  default @Nullable PanelSolver panels() {
    return null;
  }

  /** The number of pivots that are exactly zero. */
  int nullity();

  /**
   * An upper estimate of the relative rounding error of a pivot and of a solve, the latter against
   * ‖A⁻¹‖‖b‖. For a conventional factorization, or where v has negative entries, it is a backward
   * error instead.
   */
  double roundingError();

  /** The heap that the factors hold. */
  long bytes();
}
