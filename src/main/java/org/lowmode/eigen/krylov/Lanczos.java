package org.lowmode.eigen.krylov;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.lowmode.eigen.krylov.IterationGoal.End;
import org.lowmode.eigen.krylov.IterationGoal.Outcome;
import org.lowmode.eigen.krylov.IterationGoal.Pair;
import org.lowmode.eigen.krylov.IterationGoal.Side;
import org.lowmode.kernel.Blas;

/**
 * Lanczos with full reorthogonalization and thick restarts. It maintains C V = V H + β v eᵀ with
 * orthonormal V and v, so that the Ritz pair (θ, V s) has the residual β |eᵀs|.
 *
 * <p>Residuals go down to the roundoff, not to its square root. The usual shortcut assumes a gap to
 * the next eigenvalue, and returns a blend of the two where there is none.
 */
public final class Lanczos {
  /** The chance, at most, that a pass declared clear hides an eigenvalue above the threshold. */
  private static final double MISS_CHANCE = 1e-6;

  /** Ritz values say little about the best shift before this many steps. */
  static final int STEPS_BEFORE_SHIFTING = 5;

  /** Limits on a growing basis: the cubic cost of its Ritz values, and 256 MiB of vectors. */
  private static final int LARGEST_BASIS = 320;

  private static final long LARGEST_GROWN_BASIS_ENTRIES = 1L << 25;

  private final SelfAdjointOperator operator;
  private final SearchSpace space;
  private final IterationGoal goal;
  private final double threshold;
  private int capacity;
  private double[][] basis;
  private double[][] projection;

  /**
   * Each basis vector is a polynomial in C times the start vector; these are their values at the
   * threshold. An eigenvector above the threshold has a part no larger than 1 in any of them, so
   * its part in the random start was no larger than the reciprocal of such a value.
   */
  private double[] growth;

  private int order;
  private double beta;

  private Lanczos(SelfAdjointOperator operator, IterationGoal goal, double threshold) {
    this.operator = operator;
    this.space = operator.space();
    this.goal = goal;
    this.threshold = threshold;
    this.capacity = Math.min(basisSize(space.size(), ends() * goal.wanted()), space.dimension());
    this.basis = new double[capacity + 1][];
    this.projection = new double[capacity + 1][capacity + 1];
    this.growth = new double[capacity + 1];
  }

  /**
   * Finds the largest eigenvalues, or shows that none lies above the threshold; 0 sets no
   * threshold.
   */
  public static Outcome run(SelfAdjointOperator operator, IterationGoal goal, double threshold) {
    return new Lanczos(operator, goal, threshold)
        .from(operator.space().randomUnit(new double[0][], 0));
  }

  /** Finds the largest eigenvalues from a unit vector that an earlier iteration has prepared. */
  static Outcome runFrom(double[] start, SelfAdjointOperator operator, IterationGoal goal) {
    return new Lanczos(operator, goal, 0).from(start);
  }

  private Outcome from(double[] start) {
    basis[0] = start;
    Outcome outcome = iterate();
    space.release(basis, outcome.pairs().size(), basis.length);
    return outcome;
  }

  /**
   * The basis that a pass starts out with: twice what is wanted, as is usual, and enough more that
   * one mode converges with no restart, unless vectors are so long that memory counts for more. It
   * depends on the case alone, as the bits must.
   */
  public static int basisSize(long size, int wanted) {
    return 2 * wanted + (size > 1 << 21 ? 12 : 28);
  }

  private Outcome iterate() {

    growth[0] = 1;
    int restarts = 0;
    int nextCheck = Math.min(STEPS_BEFORE_SHIFTING, stepsPerLook());
    while (true) {
      step();
      boolean full = order == capacity;
      if (order < nextCheck && !full && beta > 0) {
        continue;
      }
      boolean byMagnitude = goal.side() == Side.BOTH_ENDS;
      SymmetricRitzPairs ritz =
          SymmetricRitzPairs.of(projection, order).byMagnitudeFrom(byMagnitude ? 0 : order);
      double[] values = ritz.values();
      double top = byMagnitude ? Math.abs(values[0]) : values[0];
      int wanted =
          Math.max(
              1,
              SymmetricRitzPairs.countFrom(
                  ritz.values(), Math.max(threshold, top / goal.range(false)), byMagnitude));
      wanted = Math.min(wanted, goal.wanted());
      int converged = converged(ritz, wanted);
      if (top < threshold && Math.abs(growth[order]) * MISS_CHANCE > Math.sqrt(space.size())) {
        return new Outcome(End.CLEAR, List.of());
      }
      boolean telling = converged > 0 || order >= STEPS_BEFORE_SHIFTING;
      if (telling && goal.wantsNewShift(values, full && restarts > 0 && converged == 0)) {
        return new Outcome(End.NEW_SHIFT, List.of());
      }
      if (converged == wanted) {
        return new Outcome(End.CONVERGED, pairs(ritz, converged));
      }
      if (goal.outOfSteps()) {
        return converged > 0
            ? new Outcome(End.CONVERGED, pairs(ritz, converged))
            : new Outcome(End.OUT_OF_STEPS, pairs(ritz, wanted));
      }
      // The first pair that has not converged gains two digits a step at best.
      int stepsToGo =
          Math.max(
              1 + order / 4,
              (int) (Math.log10(lastEntry(ritz, converged) / goal.tolerance(false)) / 2));
      if (full && !(++restarts % 3 == 0 && grow())) {
        int kept = Math.min(ends() * wanted, capacity - 1);
        restart(ritz.byMagnitudeFrom(ends() == 1 ? order : wanted), kept + (capacity - kept) / 3);
      }
      nextCheck = order + Math.min(stepsPerLook(), stepsToGo);
    }
  }

  /**
   * The far end converges too, whether wanted or not, and would do so again after each restart that
   * dropped it.
   */
  private int ends() {
    return goal.side() == Side.POSITIVE_END ? 2 : 1;
  }

  private void step() {
    int j = order++;
    goal.reserve(order + 1);
    double[] w = operator.apply(basis[j]);
    // The recurrence's own two terms go first, so that one pass over the whole basis suffices.
    double[] parts = new double[order];
    parts[j] = space.dot(basis[j], w);
    double[][] recent = {basis[j], basis[Math.max(0, j - 1)]};
    double[] coefficients = {parts[j], j > 0 ? projection[j][j - 1] : 0};
    Blas.subtract(recent, 2, coefficients, w, space.resources());
    beta = space.orthogonalize(w, basis, order, parts);
    projection[j][j] = parts[j];
    if (order == space.dimension()) {
      beta = 0;
    }
    if (beta > 0) {
      Blas.setMultiple(w, 1 / beta, w, space.resources());
      basis[order] = w;
      projection[order][j] = beta;
      double next = threshold * growth[j];
      for (int i = 0; i <= j; i++) {
        next -= projection[j][i] * growth[i];
      }
      growth[order] = next / beta;
    }
  }

  /**
   * The steps that cost as much as one look at the Ritz values; many, for a small problem. Both
   * costs are rough operation counts: cubic in the order for a look, and the vector's length times
   * the order and a solve's 40 for a step. They decide only when to look, never a value.
   */
  private int stepsPerLook() {
    return 1 + (int) (2.0 * order * order * (order + 100) + 20_000) / (order + 40) / space.size();
  }

  private double lastEntry(SymmetricRitzPairs ritz, int index) {
    return Math.abs(ritz.vectors()[index][order - 1]);
  }

  /** How many of the leading Ritz pairs have converged. */
  private int converged(SymmetricRitzPairs ritz, int most) {
    int count = 0;
    while (count < most
        && isConverged(beta * lastEntry(ritz, count), ritz.values()[count], beta, goal)) {
      count++;
    }
    return count;
  }

  static boolean isConverged(double residual, double value, double beta, IterationGoal goal) {
    return residual <= goal.tolerance(false) * (2 * Math.abs(value) + 4 * beta);
  }

  private List<Pair> pairs(SymmetricRitzPairs ritz, int count) {
    Blas.combine(
        basis,
        order,
        Arrays.copyOf(ritz.vectors(), count),
        Arrays.copyOf(basis, count),
        space.resources());
    List<Pair> pairs = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      pairs.add(new Pair(ritz.values()[i], basis[i]));
    }
    return pairs;
  }

  /** Shrinks the basis to the leading Ritz vectors and v, which makes H an arrowhead. */
  private void restart(SymmetricRitzPairs ritz, int keep) {
    pairs(ritz, keep);
    space.release(basis, keep, order);
    basis[keep] = basis[order];
    Arrays.fill(basis, keep + 1, basis.length, null);
    projection = new double[capacity + 1][capacity + 1];
    double last = growth[order];
    for (int i = 0; i < keep; i++) {
      projection[i][i] = ritz.values()[i];
      projection[keep][i] = beta * ritz.vectors()[i][order - 1];
      growth[i] = projection[keep][i] * last / (threshold - ritz.values()[i]);
    }
    growth[keep] = last;
    order = keep;
  }

  /** Doubles the basis where restarts are not getting anywhere, as in a dense cluster. */
  private boolean grow() {
    long most = Math.min(LARGEST_BASIS, LARGEST_GROWN_BASIS_ENTRIES / space.size());
    int larger = (int) Math.min(Math.min(2L * capacity, most), space.dimension());
    if (larger <= capacity) {
      return false;
    }
    double[][] old = projection;
    projection = new double[larger + 1][larger + 1];
    for (int i = 0; i <= capacity; i++) {
      System.arraycopy(old[i], 0, projection[i], 0, capacity + 1);
    }
    capacity = larger;
    basis = Arrays.copyOf(basis, larger + 1);
    growth = Arrays.copyOf(growth, larger + 1);
    return true;
  }
}
