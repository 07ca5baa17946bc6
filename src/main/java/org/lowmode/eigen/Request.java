package org.lowmode.eigen;

import org.lowmode.base.Resources;

/**
 * What is asked of an eigensolver.
 *
 * @param k the number of eigenvalues, counted with multiplicity
 * @param vectors whether eigenvectors are kept
 */
public record Request(int k, Method method, boolean vectors, Resources resources) {
  /** The same request for a solver that knows no symmetry, where Arnoldi takes Lanczos's place. */
  public Request withoutLanczos() {
    return method == Method.LANCZOS ? new Request(k, Method.ARNOLDI, vectors, resources) : this;
  }
}
