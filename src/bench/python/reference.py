"""The benchmark's exact discrete eigenvalues, by a route that none of the solvers takes.

The coefficients depend on x alone, so sines across y and z leave tridiagonal problems in x. Those
are solved by bisection on Sturm counts, in 40 digits.
"""

import itertools
import math

from mpmath import mp, mpf

mp.dps = 40

# Finer meshes in dim 1 are reached by a polynomial in h^2 through these.
COARSE = (64, 128, 256, 512, 1024)


def tridiagonal_eigenvalue(mesh: int, across: mpf, index: int) -> mpf:
    """Eigenvalue number `index`, from 1, of -(c u')' + (across c + rho) u."""
    edges = [(1 + mpf(2 * i + 1) / (4 * mesh)) * mesh**2 for i in range(mesh)]
    nodes = [mpf(i) / mesh for i in range(1, mesh)]
    rows = [(a + b + across * (1 + x / 2) + 1 + x, a * a) for a, b, x in zip(edges, edges[1:], nodes)]
    low, high = mpf(0), 2 * (across + (mp.pi * index) ** 2)
    for _ in range(72):
        middle, pivot, below = (low + high) / 2, mp.inf, 0
        for diagonal, coupling in rows:
            pivot = diagonal - middle - coupling / pivot
            below += pivot < 0
        low, high = (low, middle) if below >= index else (middle, high)
    return (low + high) / 2


def extrapolated(mesh: int, index: int) -> mpf:
    def weight(known: int) -> mpf:
        others = [mpf(other) ** -2 for other in COARSE if other != known]
        return mp.fprod((mpf(mesh) ** -2 - h2) / (mpf(known) ** -2 - h2) for h2 in others)

    return mp.fsum(weight(known) * tridiagonal_eigenvalue(known, mpf(0), index) for known in COARSE)


def lowest(dim: int, mesh: int, k: int) -> list[mpf]:
    if dim == 1 and mesh > COARSE[-1]:
        return [extrapolated(mesh, index) for index in range(1, k + 1)]
    values = []
    for index, *waves in itertools.product(range(1, k + 1), repeat=dim):
        # Eigenvalues rise with each wave number, so this many modes lie at or below this one.
        if index * math.prod(waves) <= k:
            across = mp.fsum((2 * mesh * mp.sin(mp.pi * wave / (2 * mesh))) ** 2 for wave in waves)
            values.append(tridiagonal_eigenvalue(mesh, across, index))
    return sorted(values)[:k]
