# A simply supported plate whose tension grows from one edge to the other, for several aspect
# ratios. Its matrix is a nonsymmetric product of two dominant factors.
operator: biharmonic
dim: 2
lx: [1, 1.5, 2]
rho: pull * (1 + y)
params: {pull: {logspace: [1, 1000, 4]}}
mesh: [24, 48, 96]
k: 2
