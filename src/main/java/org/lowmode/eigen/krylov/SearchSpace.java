package org.lowmode.eigen.krylov;

import static org.lowmode.base.Numbers.ROUNDOFF;
import static org.lowmode.kernel.BlockKernel.VECTORS;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lowmode.base.Resources;
import org.lowmode.kernel.Blas;
import org.lowmode.kernel.Panels;

/** The space that is left to search: everything orthogonal to the null and the locked vectors. */
public final class SearchSpace {
  private static final long SEED = 0x6c6f776d6f6465L;

  /**
   * Each pass gains a factor u, so a vector that is still shrinking after these lies in the span.
   */
  private static final int MOST_PASSES = 8;

  /**
   * A squared length below this has terms of relative size u² that underflow, so it counts as 0.
   */
  private static final double LEAST_SQUARE = 1e-280;

  private final int size;
  private final KnownSubspace nullSpace;
  private final InnerProduct product;
  private final Resources resources;
  private final SplittableRandom random = new SplittableRandom(SEED);
  private final Deque<double[]> spare = new ArrayDeque<>();
  private final Deque<double[]> sparePanels = new ArrayDeque<>();
  private int newVectors;
  private double[][] locked = new double[8][];
  private int count;
  private boolean fresh = true;

  public SearchSpace(int size, KnownSubspace nullSpace, InnerProduct product, Resources resources) {
    this.size = size;
    this.product = product;
    this.nullSpace = nullSpace;
    this.resources = resources;
  }

  /** The length of a vector. */
  public int size() {
    return size;
  }

  public Resources resources() {
    return resources;
  }

  public double dot(double[] x, double[] y) {
    return Blas.dot(x, product.dual(y), resources);
  }

  /** Sets out[i] to ⟨basis[i], x⟩ for each i below {@code count}. */
  public void dots(double[][] basis, int count, double[] x, double[] out) {
    Blas.dots(basis, count, product.dual(x), out, resources);
  }

  public int dimension() {
    return size - nullSpace.dimension() - count;
  }

  public int lockedCount() {
    return count;
  }

  /** A copy of x, in an array that was given back if there is one: fresh memory is slow. */
  public double[] copy(double[] x) {
    return copy(x, spareVector());
  }

  /** The same for a panel. */
  double[] copyOfPanel(double[] panel) {
    return copy(panel, sparePanels.poll());
  }

  private double[] copy(double[] x, double @Nullable [] spareArray) {
    if (spareArray == null) {
      return x.clone(); // which, unlike a new array, is not first filled with zeros
    }
    Blas.copy(x, spareArray, resources);
    return spareArray;
  }

  /** Takes back vectors that are no longer used; null entries are passed over. */
  public void release(double[][] vectors, int from, int to) {
    for (int i = from; i < to; i++) {
      if (vectors[i] != null) {
        spare.push(vectors[i]);
      }
    }
  }

  /** Lets the spare vectors go, to make room for a factorization. */
  public void trim() {
    spare.clear();
    sparePanels.clear();
  }

  public void lock(double[] unit) {
    if (count == locked.length) {
      locked = Arrays.copyOf(locked, 2 * count);
    }
    locked[count++] = unit;
  }

  /**
   * A seeded random unit vector in this space, orthogonal to the first vectors of a basis. The very
   * first is positive, as the ground state of an M-matrix is, which saves a few steps.
   */
  public double[] randomUnit(double[][] basis, int basisCount) {
    double[] x = vector();
    fill(x, 1);
    product.balance(x);
    Blas.scale(x, 1 / orthogonalize(x, basis, basisCount, new double[basisCount]));
    return x;
  }

  /** Seeded random vectors, not yet in this space. */
  double[] randomPanel() {
    double[] panel = panel();
    fill(panel, VECTORS);
    product.balancePanel(panel);
    return panel;
  }

  private void fill(double[] interleaved, int width) {
    for (int i = 0; i < interleaved.length; i++) {
      interleaved[i] = random.nextDouble() - 0.5;
    }
    for (int i = 0; fresh && i < interleaved.length; i += width) {
      interleaved[i] += 0.5;
    }
    fresh = false;
  }

  /** Removes from a mode shape what w, its image, has along the null and the locked vectors. */
  public void clean(double[] shape, double[] w, double[][] lockedShapes) {
    nullSpace.project(w, shape);
    double[] parts = new double[count];
    dots(locked, count, w, parts);
    Blas.subtract(lockedShapes, count, parts, shape, resources);
  }

  /** At [j][i], the inner product of a panel's vector j and vector i of some others. */
  public double[][] gram(double[][] panels, double[] panel) {
    return Panels.gram(panels, product.dualPanel(panel), resources);
  }

  /** A panel with any contents, which was given back if there is one. */
  public double[] panel() {
    return sparePanels.isEmpty() ? Panels.of(size) : sparePanels.pop();
  }

  /** The vectors in panels, the last of which is filled up with zeros. */
  public double[][] interleave(double[][] vectors) {
    double[][] panels = new double[(vectors.length + VECTORS - 1) / VECTORS][];
    Arrays.setAll(panels, p -> Panels.interleave(vectors, p * VECTORS, panel(), resources));
    return panels;
  }

  /** The first vectors of some panels, in arrays of their own. */
  public double[][] separate(double[][] panels, int vectorCount) {
    double[][] vectors = new double[vectorCount][];
    Arrays.setAll(vectors, j -> vector());
    for (int first = 0; first < vectorCount; first += VECTORS) {
      Panels.separate(panels[first / VECTORS], vectors, first, resources);
    }
    return vectors;
  }

  public void releasePanels(double[]... panels) {
    Stream.of(panels).forEach(sparePanels::push);
  }

  /** A vector with any contents. */
  private double[] vector() {
    double[] vector = spareVector();
    return vector == null ? new double[size] : vector;
  }

  /** Null if there is none. The new one then takes the room of a spare panel. */
  private double @Nullable [] spareVector() {
    if (spare.isEmpty() && newVectors++ % VECTORS == VECTORS - 1) {
      sparePanels.poll();
    }
    return spare.poll();
  }

  void removeNullParts(double[] panel) {
    nullSpace.projectPanel(panel);
  }

  /** The locked vectors, oldest first. */
  public List<double[]> locked() {
    return List.of(Arrays.copyOf(locked, count));
  }

  /** Removes w's part in the null space, and returns the square of that part's length. */
  public double removeNullPart(double[] w) {
    return nullSpace.project(w, null);
  }

  /** Brings w into this space and returns its length. */
  public double project(double[] w) {
    return orthogonalize(w, locked, 0, new double[0]);
  }

  /**
   * Brings w into this space and makes it orthogonal to a basis, adding the parts along the basis
   * to {@code parts}. Gram-Schmidt repeats until a pass leaves most of w, since one pass leaves u
   * times what it removed.
   *
   * @return the length of w; 0 if it lay in the span
   */
  public double orthogonalize(double[] w, double[][] basis, int basisCount, double[] parts) {
    int others = basisCount + count;
    double[][] all = Arrays.copyOf(basis, others + 1);
    System.arraycopy(locked, 0, all, basisCount, count);
    all[others] = w;
    double[] dots = new double[all.length];
    double[][] chosen = new double[others][];
    double[] amounts = new double[others];
    for (int pass = 0; pass < MOST_PASSES; pass++) {
      double nullSquared = nullSpace.project(w, null);
      dots(all, all.length, w, dots);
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
      Blas.subtract(chosen, taken, amounts, w, resources);
      double leftSquared = dots[others] - removedSquared;
      if (leftSquared >= 4 * (removedSquared + nullSquared)) {
        return leftSquared < LEAST_SQUARE ? 0 : Math.sqrt(leftSquared);
      }
    }
    return 0;
  }
}
