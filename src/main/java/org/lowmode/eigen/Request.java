package org.lowmode.eigen;

import org.lowmode.base.Resources;

/**
 * What is asked of an eigensolver.
 *
 * @param k the number of eigenvalues, counted with multiplicity
 * @param vectors whether eigenvectors are kept
 */
public record Request(int k, Method method, boolean vectors, Resources resources) {}
