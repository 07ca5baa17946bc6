package org.lowmode.eigen.krylov;

/**
 * All that an iteration knows of a problem: a map that is self-adjoint in a space's inner product.
 */
public interface SelfAdjointOperator {
  SearchSpace space();

  /** The image of x in an array of its own, not yet projected into the space. */
  double[] apply(double[] x);

  /** Overwrites a panel with its image. */
  void applyToPanel(double[] panel);
}
