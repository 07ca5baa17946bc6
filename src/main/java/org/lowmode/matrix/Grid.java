package org.lowmode.matrix;

import org.jspecify.annotations.Nullable;

/**
 * Where a matrix's unknowns lie on a box of nodes, which lets an ordering find separators without
 * searching. Node (i, j, k) has the number i + nx (j + ny k).
 *
 * @param periodicAxes bit 0, 1 or 2 is set where x, y or z wraps round
 * @param reach the largest |di| + |dj| + |dk| between coupled nodes: 1 for a Laplacian, 2 for a
 *     biharmonic matrix
 * @param nodes the node of each unknown, ascending; null where every node is an unknown
 */
public record Grid(int nx, int ny, int nz, int periodicAxes, int reach, int @Nullable [] nodes) {}
