package org.lowmode.operator;

import org.lowmode.eigen.Spectrum;

/**
 * A solved case.
 *
 * @param unknowns the matrix's order
 * @param spectrum its vectors, if asked for, are mode shapes at any scale, one entry for each node
 */
public record Solution(int unknowns, Spectrum spectrum, Nodes nodes) {}
