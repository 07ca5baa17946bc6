package org.lowmode.eigen;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.lowmode.base.Resources;
import org.lowmode.ldu.Dense;

/** The space that is left to search: everything orthogonal to the null and the locked vectors. */
final class Complement {
  private static final long SEED = 0x6c6f776d6f6465L;
  private static final int MOST_PASSES = 8;

  private final int size;
  private final NullSpace nullSpace;
  private final Resources resources;
  private final SplittableRandom random = new SplittableRandom(SEED);
  private double[][] locked = new double[8][];
  private int count;
  private boolean fresh = true;

  Complement(int size, NullSpace nullSpace, Resources resources) {
    this.size = size;
    this.nullSpace = nullSpace;
    this.resources = resources;
  }

  int dimension() {
    return size - nullSpace.dimension() - count;
  }

  int lockedCount() {
    return count;
  }

  void lock(double[] unit) {
    if (count == locked.length) {
      locked = Arrays.copyOf(locked, 2 * count);
    }
    locked[count++] = unit;
  }

  /**
   * A seeded random unit vector in this space, orthogonal to the first vectors of a basis. The very
   * first is positive, as the ground state of an M-matrix is, which saves a few steps.
   */
  double[] randomUnit(double[][] basis, int basisCount) {
    double[] x = new double[size];
    double offset = fresh ? 0 : 0.5;
    fresh = false;
    for (int i = 0; i < size; i++) {
      x[i] = random.nextDouble() - offset;
    }
    Vectors.scale(x, 1 / orthogonalize(x, basis, basisCount, new double[basisCount]));
    return x;
  }

  /** Removes from a mode shape what w, its image, has along the null and the locked vectors. */
  void clean(double[] shape, double[] w, double[][] lockedShapes) {
    nullSpace.project(w, shape);
    double[] parts = new double[count];
    Dense.dots(locked, count, w, parts, resources);
    Dense.subtract(lockedShapes, count, parts, shape, resources);
  }

  /** Brings w into this space and returns its length. */
  double project(double[] w) {
    return orthogonalize(w, locked, 0, new double[0]);
  }

  /**
   * Brings w into this space and makes it orthogonal to a basis, adding the parts along the basis
   * to {@code parts}. Gram-Schmidt repeats until a pass leaves most of w, since one pass leaves u
   * times what it removed.
   *
   * @return the length of w; 0 if it lay in the span
   */
  double orthogonalize(double[] w, double[][] basis, int basisCount, double[] parts) {
    double[][] all = Arrays.copyOf(basis, basisCount + count);
    System.arraycopy(locked, 0, all, basisCount, count);
    double[] removed = new double[all.length];
    for (int pass = 0; pass < MOST_PASSES; pass++) {
      double removedSquared = nullSpace.project(w);
      Dense.dots(all, all.length, w, removed, resources);
      Dense.subtract(all, all.length, removed, w, resources);
      for (int i = 0; i < all.length; i++) {
        removedSquared += removed[i] * removed[i];
        if (i < basisCount) {
          parts[i] += removed[i];
        }
      }
      double leftSquared = Dense.dot(w, w, resources);
      if (!Double.isFinite(leftSquared)) {
        throw new ArithmeticException("the inverse leaves the range of double precision");
      }
      if (leftSquared >= removedSquared) {
        return leftSquared < 1e-280 ? 0 : Math.sqrt(leftSquared);
      }
    }
    return 0;
  }
}
