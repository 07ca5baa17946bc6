package org.lowmode.operator;

/**
 * A prediction for one case, made without building it.
 *
 * @param unknowns the matrix's order; an upper bound where a domain masks nodes
 * @param seconds time on one core
 * @param bytes peak heap
 */
public record Cost(long unknowns, double seconds, long bytes) {}
