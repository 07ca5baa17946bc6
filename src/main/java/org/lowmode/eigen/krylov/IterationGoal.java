package org.lowmode.eigen.krylov;

import static org.lowmode.base.Numbers.ROUNDOFF;

import java.util.List;

/** What one run of an iteration, a pass, is to find, and when it must stop. */
public interface IterationGoal {
  /**
   * A pass keeps no value this much smaller than its largest. Rounding is relative to the largest,
   * so smaller ones wait for a later pass, in which that one is deflated.
   */
  double RANGE = 64;

  /** Where the operator has eigenvalues, and which of them are wanted. */
  enum Side {
    /** The largest, of an operator that has no negative ones to speak of. */
    LARGEST,
    /** The largest, of an operator that has as many on the other side of zero. */
    POSITIVE_END,
    /** Those of largest magnitude. */
    BOTH_ENDS
  }

  /** Why a pass ended. */
  enum End {
    CONVERGED,
    /** No eigenvalue is left above the threshold. */
    CLEAR,
    /** The shift is to move. */
    NEW_SHIFT,
    OUT_OF_STEPS
  }

  /** A Ritz value and its unit vector. */
  record Pair(double value, double[] vector) {}

  /** The pairs that a pass found, largest value first. */
  record Outcome(End end, List<Pair> pairs) {}

  /** The most pairs that are of use. */
  int wanted();

  default Side side() {
    return Side.LARGEST;
  }

  /**
   * What takes the place of {@link #RANGE}.
   *
   * @param gapFollows whether the pass shows a gap after its last value
   */
  default double range(boolean gapFollows) {
    return RANGE;
  }

  /** The relative residual, less a small factor, at which a pair has converged. */
  default double tolerance(boolean gapFollows) {
    return ROUNDOFF;
  }

  /** How far from orthogonal the vectors may be, if the pass shows a gap after its last value. */
  default double lossOfOrthogonality() {
    return 0;
  }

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
  boolean wantsNewShift(double[] values, boolean slow);
}
