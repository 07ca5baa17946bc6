# The Fiedler value of a graph: the second eigenvalue of its Laplacian D - W. The first is exactly 0.
# Two cliques hang together by one edge of weight 1e-18, which a diagonal in doubles would round
# away. The Fiedler value is 1e-18 * (1/6 + 1/6), and the signs of its vector tell the cliques apart.
operator: matrix
file: data/two-villages.mtx
as: laplacian
k: 3
vectors: true
