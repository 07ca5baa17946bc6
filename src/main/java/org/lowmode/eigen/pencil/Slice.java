package org.lowmode.eigen.pencil;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a search ends with: all the modes from a shift up to a cut.
 *
 * @param members nearest first; empty if only the shift has moved
 * @param cut its distance from the shift
 * @param upper the factors at the cut, if they were needed to show that no mode is missing
 * @param amongCopies whether the members go on beyond the cut, with some of many copies of a value
 */
record Slice(List<Found> members, double cut, @Nullable ShiftedInverse upper, boolean amongCopies) {
  /** A vector with its λ − σ. */
  record Found(double offset, double[] vector) {
    double distance() {
      return Math.abs(offset);
    }
  }
}
