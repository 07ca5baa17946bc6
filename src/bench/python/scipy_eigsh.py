"""The conventional solver in Python: SciPy's eigsh in shift-invert mode, with its defaults.

Usage: scipy_eigsh.py DIM MESH K REPEATS. Prints the least time and the eigenvalues as JSON.
"""

import json
import sys
import time

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import eigsh


def assemble(dim: int, mesh: int) -> sparse.csc_matrix:
    """-div(c grad u) + rho u on the unit box, with c = 1 + x/2 and rho = 1 + x."""
    x = np.arange(1, mesh) / mesh
    edges = (1 + (np.arange(mesh) + 0.5) / mesh / 2) * mesh**2
    along = sparse.diags([-edges[1:-1], edges[:-1] + edges[1:] + (1 + x), -edges[1:-1]], [-1, 0, 1])
    if dim == 1:
        return along.tocsc()
    line = sparse.diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=along.shape) * mesh**2
    across = line if dim == 2 else sparse.kronsum(line, line)
    identity = sparse.identity(across.shape[0])
    return (sparse.kron(identity, along) + sparse.kron(across, sparse.diags(1 + x / 2))).tocsc()


def main() -> None:
    dim, mesh, k, repeats = map(int, sys.argv[1:])
    times = []
    for _ in range(repeats):
        began = time.perf_counter()
        values = eigsh(assemble(dim, mesh), k, sigma=0, return_eigenvectors=False)
        times.append(time.perf_counter() - began)
    print(json.dumps({"seconds": min(times), "eigenvalues": sorted(values)}))


if __name__ == "__main__":
    main()
