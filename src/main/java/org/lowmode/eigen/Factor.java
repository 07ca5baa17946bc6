package org.lowmode.eigen;

import java.util.BitSet;
import org.lowmode.matrix.DominantMatrix;

/**
 * A user's matrix, as S·D(M, v) or its transpose, where S negates some rows.
 *
 * @param matrix D(M, v), in which the negated rows have already changed sign
 * @param negatedRows the rows of S that hold −1; never written after construction
 * @param transposed whether the user's matrix is the transpose of S·D(M, v), and so dominant by
 *     columns
 */
public record Factor(DominantMatrix matrix, BitSet negatedRows, boolean transposed) {
  /** D(M, v) itself. */
  public static Factor of(DominantMatrix matrix) {
    return new Factor(matrix, new BitSet(), false);
  }

  public int size() {
    return matrix.size();
  }
}
