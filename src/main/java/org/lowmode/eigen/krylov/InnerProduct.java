package org.lowmode.eigen.krylov;

/** ⟨x, y⟩ = xᵀB y, for a symmetric positive definite B. */
public interface InnerProduct {
  InnerProduct EUCLIDEAN =
      new InnerProduct() {
        @Override
        public double[] dual(double[] x) {
          return x;
        }

        @Override
        public double[] dualPanel(double[] panel) {
          return panel;
        }
      };

  /** B x. The result may be x itself, or an array that the next call uses again. */
  double[] dual(double[] x);

  /** The same for a panel. */
  double[] dualPanel(double[] panel);

  /** Scales entries of one size so that each weighs about as much as any other in this product. */
  default void balance(double[] x) {}

  /**
   * The same for a panel. For a proof by {@link BlockLanczos}, no direction may be favoured after
   * it.
   */
  default void balancePanel(double[] panel) {}
}
