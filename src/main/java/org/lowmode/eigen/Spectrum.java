package org.lowmode.eigen;

import java.util.List;

/**
 * The low end of a spectrum and the work that it took.
 *
 * @param modes as many as were asked for: by absolute value, or lowest first if symmetric
 * @param method the method that ran, never {@link Method#AUTO}
 * @param iterations applications of the inverse
 * @param factorSeconds time in ordering and factorization
 * @param note what the user should know about these values; empty if nothing
 */
public record Spectrum(
    List<Mode> modes, Method method, int iterations, double factorSeconds, String note) {}
