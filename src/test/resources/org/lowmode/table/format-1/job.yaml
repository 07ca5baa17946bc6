sweeps:
  - name: string
    operator: laplacian
    mesh: [4, 8, 16, 32]
    k: 2
    rho: a
    params: {a: 0.5}
    solver: [aldu, cholesky]
    vectors: true
  - {name: pair, operator: matrix, file: pair.mtx, k: 2}
  - {name: negative, operator: laplacian, mesh: 8, c: "x - 0.5"}
