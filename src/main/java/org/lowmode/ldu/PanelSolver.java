package org.lowmode.ldu;

/**
 * The solves of a {@link SymmetricFactorization} for a panel of eight interleaved vectors, in about
 * the time that two take alone. They may round otherwise than one vector at a time.
 */
public interface PanelSolver {
  /** Measured: from this many vectors on a panel is faster, with the copying to and from it. */
  int LEAST_VECTORS = 3;

  void solve(double[] panel);

  void solveLower(double[] panel);

  void solveUpper(double[] panel);
}
