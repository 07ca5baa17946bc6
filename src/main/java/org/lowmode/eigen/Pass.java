package org.lowmode.eigen;

import java.util.List;
import org.lowmode.base.Resources;

/**
 * One run of an iteration, as the iteration sees it: the largest eigenvalues of a scaled inverse on
 * the space that is left.
 */
interface Pass {
  /**
   * A pass keeps no value this much smaller than its largest. Rounding is relative to the largest,
   * so smaller ones wait for a later pass, in which that one is deflated.
   */
  double RANGE = 64;

  /** Why a pass ended. */
  enum End {
    CONVERGED,
    /** No eigenvalue is left above the bar. */
    CLEAR,
    /** The shift is to move. */
    STEERED,
    OUT_OF_STEPS
  }

  /** A Ritz value and its unit vector. */
  record Pair(double value, double[] vector) {}

  /** The pairs that a pass found, largest value first. */
  record Outcome(End end, List<Pair> pairs) {}

  Complement space();

  Resources resources();

  /** The length of a vector. */
  int size();

  /** The most pairs that are of use. */
  int wanted();

  /** A copy of x with the scaled inverse applied, not yet projected. */
  double[] apply(double[] x);

  boolean outOfSteps();

  /** Makes sure that this many more vectors fit in memory. */
  void reserve(int vectors);

  /** The relative residual at which an iteration for this value may stall. */
  double noise(double value);

  /**
   * Whether to stop, because these Ritz values show that another shift would serve better.
   *
   * @param slow whether the iteration has been making poor progress
   */
  boolean steer(double[] values, boolean slow);
}
