package org.lowmode.eigen;

import org.jspecify.annotations.Nullable;

/**
 * One eigenpair.
 *
 * @param errorEstimate an upper estimate of the relative error, rounding included; infinite where
 *     no digit is certain
 * @param residual the relative residual of the pair in the inverted problem
 * @param converged false where the value must not be reported as good
 * @param vector the eigenvector at any scale; null unless asked for, and for a complex eigenvalue
 */
public record Mode(
    double real,
    double imaginary,
    double errorEstimate,
    double residual,
    boolean converged,
    double @Nullable [] vector) {}
