package org.lowmode.eigen;

import static org.lowmode.base.Numbers.ROUNDOFF;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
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
  private final Deque<double[]> spare = new ArrayDeque<>();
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

  /** A copy of x, in an array that was given back if there is one: fresh memory is slow. */
  double[] copy(double[] x) {
    double[] copy = spare.poll();
    if (copy == null) {
      return x.clone();
    }
    Dense.scale(x, 1, copy, resources);
    return copy;
  }

  /** Takes back vectors that are no longer used; null entries are passed over. */
  void release(double[][] vectors, int from, int to) {
    for (int i = from; i < to; i++) {
      if (vectors[i] != null) {
        spare.push(vectors[i]);
      }
    }
  }

  /** Lets the spare vectors go, to make room for a factorization. */
  void trim() {
    spare.clear();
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
    double[] x = spare.isEmpty() ? new double[size] : spare.pop();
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
    int others = basisCount + count;
    double[][] all = Arrays.copyOf(basis, others + 1);
    System.arraycopy(locked, 0, all, basisCount, count);
    all[others] = w;
    double[] dots = new double[all.length];
    double[][] chosen = new double[others][];
    double[] amounts = new double[others];
    for (int pass = 0; pass < MOST_PASSES; pass++) {
      double nullSquared = nullSpace.project(w);
      Dense.dots(all, all.length, w, dots, resources);
      if (!Double.isFinite(dots[others])) {
        throw new ArithmeticException("the inverse leaves the range of double precision");
      }
      // A part below the rounding of w's length is not worth a pass over its basis vector.
      double negligible = ROUNDOFF * Math.sqrt(dots[others]) / 2;
      double removedSquared = 0;
      int taken = 0;
      for (int i = 0; i < others; i++) {
        if (i >= basisCount || Math.abs(dots[i]) > negligible) {
          chosen[taken] = all[i];
          amounts[taken++] = dots[i];
          removedSquared += dots[i] * dots[i];
        }
        if (i < basisCount) {
          parts[i] += dots[i];
        }
      }
      Dense.subtract(chosen, taken, amounts, w, resources);
      double leftSquared = dots[others] - removedSquared;
      if (leftSquared >= 4 * (removedSquared + nullSquared)) {
        return leftSquared < 1e-280 ? 0 : Math.sqrt(leftSquared);
      }
    }
    return 0;
  }
}
