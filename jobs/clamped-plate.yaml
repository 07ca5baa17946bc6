# The clamped unit plate. The convergence table extrapolates this series to 1294.9339795917.
operator: biharmonic
dim: 2
boundary: clamped
mesh: {pow2: [5, 9]}
