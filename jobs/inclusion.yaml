# A square membrane with a stiff square at its centre. As the contrast grows the inclusion moves as
# one piece and the eigenvalues settle; the conventional solver loses them on the way.
operator: laplacian
dim: 2
c: if(abs(x - 0.5) < 0.26 and abs(y - 0.5) < 0.26, contrast, 1)
params: {contrast: {logspace: [1, 1e18, 10]}}
mesh: 128
k: 2
solver: [aldu, cholesky]
