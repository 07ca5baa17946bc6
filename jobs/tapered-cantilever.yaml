# A cantilever whose depth shrinks linearly to (1 - taper) times the root's. Stiffness goes with the
# cube of the depth and mass with the depth. Without taper the values tend to 12.3623633683 and
# 485.518818513.
operator: beam
left: clamped
right: free
stiffness: (1 - taper * x)^3
mass: 1 - taper * x
params: {taper: [0, 0.25, 0.5, 0.75]}
mesh: {pow2: [7, 11]}
k: 3
vectors: true
