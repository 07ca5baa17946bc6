# The membrane of three unit squares: 9.6397238440219, 15.197251926454 and 2 pi^2. The re-entrant
# corner slows the first mode to order 4/3, which the convergence table observes.
defaults:
  operator: laplacian
  dim: 2
  lx: 2
  ly: 2
  domain: x < 1 or y < 1
  k: 3

sweeps:
  - name: l-shaped-drum
    mesh: {pow2: [5, 9]}
  - name: l-shaped-drum-shapes
    mesh: 96
    vectors: true
