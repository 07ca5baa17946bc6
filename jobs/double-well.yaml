# Overdamped motion in the potential V = ((x - 1.5)^2 - 1)^2 at temperature T. Mode 1 is the
# equilibrium, exactly 0. Mode 2 is the rate of exchange between the wells, which Kramers' law puts
# near (4 sqrt(2) / pi) exp(-1 / T): about 1e-28 at the lowest temperature here.
operator: laplacian
lx: 3
boundary: neumann
c: T * exp(-((x - 1.5)^2 - 1)^2 / T)
mass: exp(-((x - 1.5)^2 - 1)^2 / T)
params: {T: {logspace: [0.0154, 0.5, 12]}}
mesh: [1024, 2048, 4096]
k: 2
