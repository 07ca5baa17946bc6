package org.lowmode.kernel;

/**
 * A square matrix in compressed rows with its diagonal apart, as the kernels read it.
 *
 * @param valueLow the low parts in double-double, as is {@code diagonalLow}. Plain products read
 *     neither
 */
public record SparseRows(
    int[] start,
    int[] column,
    double[] value,
    double[] valueLow,
    double[] diagonal,
    double[] diagonalLow) {}
