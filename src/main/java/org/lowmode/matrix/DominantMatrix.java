package org.lowmode.matrix;

/**
 * The paper's D(M, v): the matrix with off-diagonal part M whose diagonal entry i is v[i] plus the
 * magnitudes in row i of M. Small relative changes of M and v move every eigenvalue of a symmetric
 * matrix by as little, which is untrue of the assembled diagonal. An entry of v may be negative;
 * the guarantee then weakens by the cancellation that it causes.
 */
public record DominantMatrix(OffDiagonal offDiagonal, double[] dominance) {
  public int size() {
    return dominance.length;
  }

  /** Forms the diagonal, and so loses any dominance below its rounding. For the baseline only. */
  public AssembledMatrix assemble() {
    double[] diagonal = new double[size()];
    for (int i = 0; i < diagonal.length; i++) {
      diagonal[i] = dominance[i] + offDiagonal.absoluteSum(i);
    }
    return new AssembledMatrix(offDiagonal, diagonal);
  }
}
