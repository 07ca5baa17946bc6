package org.lowmode.ldu;

/**
 * A prediction for one symmetric factorization, made without building the matrix.
 *
 * @param bytes the peak heap of the analysis and the factors, without the matrix; errs high
 * @param factorSeconds ordering, analysis and factorization, on one core
 * @param solveSeconds one solve, on one core
 */
public record FactorCost(long bytes, double factorSeconds, double solveSeconds) {
  /** For a box of nodes; {@code periodicAxes} and {@code reach} are as in a {@code Grid}. */
  public static FactorCost ofGrid(long nx, long ny, long nz, int periodicAxes, int reach) {
    double n = (double) nx * ny * nz;
    double longest = Math.max(nx, Math.max(ny, nz));
    double shortest = Math.min(nx, Math.min(ny, nz));
    double middle = n / longest / shortest;
    if (middle == 1 && reach == 1) {
      return new FactorCost((long) (48 * n), 1e-8 * n, 4e-9 * n);
    }
    double entries = reach * reach * n * (3 * Math.log(middle) / Math.log(2) + 5 * (shortest - 1));
    double front = reach * middle * shortest * (periodicAxes == 0 ? 1 : 2);
    return new FactorCost(
        (long) (8 * entries + 120 * n + 30 * front * front),
        5e-7 * n + entries * front * 1e-11,
        1e-9 * entries);
  }

  /** For a matrix with no grid, from its order and its off-diagonal entries in both triangles. */
  public static FactorCost ofMatrix(long n, long entries) {
    long side = (long) Math.ceil(Math.sqrt((double) n));
    return ofGrid(side, side, 1, 0, 1);
  }
}
