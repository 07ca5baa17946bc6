package org.lowmode.eigen.krylov;

import org.jspecify.annotations.Nullable;

/** Eigenvectors that are known from structure, and so are left out of a search. */
public interface KnownSubspace {
  KnownSubspace NONE =
      new KnownSubspace() {
        @Override
        public int dimension() {
          return 0;
        }

        @Override
        public double project(double[] z, double @Nullable [] shape) {
          return 0;
        }

        @Override
        public void projectPanel(double[] panel) {}
      };

  int dimension();

  /**
   * Removes z's part in this space, and returns the square of that part's length.
   *
   * @param shape if given, z in the problem's own variables, which loses the matching part
   */
  double project(double[] z, double @Nullable [] shape);

  /** Removes that part from each vector of a panel. */
  void projectPanel(double[] panel);
}
