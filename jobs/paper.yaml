# Examples 1 to 4 of Qiang Ye, "Accurate Inverses for Computing Eigenvalues of Extremely
# Ill-conditioned Matrices and Differential Operators", at every mesh in the paper.
defaults:
  solver: [aldu, cholesky]

sweeps:
  # Figure 1, left: the simply supported square plate, which tends to 4 pi^4.
  - name: example1-2d
    operator: biharmonic
    dim: 2
    mesh: {pow2: [1, 8]}
    method: lanczos

  # Figure 1, right: the same in dim 1, which tends to pi^4.
  - name: example1-1d
    operator: biharmonic
    mesh: {pow2: [1, 15]}
    method: lanczos

  # Table 1: a periodic square, whose lowest eigenvalue is rho at every mesh.
  - name: example2
    operator: laplacian
    dim: 2
    boundary: periodic
    rho: 1e-8
    mesh: {pow2: [3, 9]}
    method: inverse-iteration

  # Table 2: a simply supported beam under tension, which tends to pi^4 + pi^2.
  - name: example3
    operator: biharmonic
    rho: 1
    mesh: {pow2: [7, 16]}
    method: inverse-iteration

  # Table 3: the clamped beam. aldu takes the product scheme, cholesky the standard one.
  - name: example4
    operator: biharmonic
    boundary: clamped
    mesh: {pow2: [4, 19]}
    method: inverse-iteration
