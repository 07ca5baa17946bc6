# The slow relaxation rates of a metastable Markov chain in continuous time: eigenvalues of -Q.
# The chain has three wells on a ring and is not reversible. Mode 1 is exactly 0, modes 2 and 3 are
# the rare hops between wells, and mode 4 is the fast relaxation inside a well.
# rho kills the chain at the same rate in every state, which adds rho to every eigenvalue.
operator: matrix
file: data/three-wells.mtx
as: generator
k: 4
rho: [0, 1e-30]
