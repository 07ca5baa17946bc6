package org.lowmode.eigen.krylov;

import java.util.List;
import org.lowmode.eigen.krylov.IterationGoal.End;
import org.lowmode.eigen.krylov.IterationGoal.Outcome;
import org.lowmode.eigen.krylov.IterationGoal.Pair;
import org.lowmode.kernel.Blas;

/**
 * Lanczos for the largest eigenvalue alone, by the three-term recurrence and nothing else. Its
 * vectors lose their orthogonality only along Ritz vectors that have converged, and C V = V T + β v
 * eᵀ holds to rounding all the same (Paige). So the largest Ritz pair has the residual β |eᵀs|
 * until that is a roundoff, and only then does a second copy of it begin to form.
 *
 * <p>Such a basis cannot be restarted with several vectors. If it fills up, or the residual stalls,
 * {@link Lanczos} goes on from the best vector.
 */
public final class PlainLanczos {
  /** Measured: shorter vectors stay in the cache, where reorthogonalizing them costs little. */
  private static final int LEAST_SIZE = 1 << 15;

  /**
   * Chosen: some ten thousand roundoffs. A relative residual below this that fails to fall has met
   * the operator's noise.
   */
  private static final double NEAR_NOISE = 1e-12;

  private final SelfAdjointOperator operator;
  private final SearchSpace space;
  private final IterationGoal goal;
  private final int capacity;
  private final double[][] basis;
  private final double[][] projection;
  private int order;
  private double beta;

  private PlainLanczos(SelfAdjointOperator operator, IterationGoal goal) {
    this.operator = operator;
    this.space = operator.space();
    this.goal = goal;
    this.capacity = Lanczos.basisSize(space.size(), 1);
    this.basis = new double[capacity + 1][];
    this.projection = new double[capacity + 1][capacity + 1];
  }

  /** Whether it pays. That depends on the case alone, as the bits must. */
  public static boolean suits(SearchSpace space, IterationGoal goal) {
    return goal.wanted() == 1
        && goal.side() == IterationGoal.Side.LARGEST
        && space.lockedCount() == 0
        && space.dimension() >= LEAST_SIZE;
  }

  /** Finds the largest eigenvalue. */
  public static Outcome run(SelfAdjointOperator operator, IterationGoal goal) {
    return new PlainLanczos(operator, goal).iterate();
  }

  private Outcome iterate() {
    basis[0] = space.randomUnit(basis, 0);
    double before = Double.POSITIVE_INFINITY;
    while (true) {
      step();
      SymmetricRitzPairs ritz = SymmetricRitzPairs.of(projection, order);
      double value = ritz.values()[0];
      double[] coefficients = ritz.vectors()[0];
      double residual = beta * Math.abs(coefficients[order - 1]);
      boolean converged = Lanczos.isConverged(residual, value, beta, goal);
      if ((converged || order >= Lanczos.STEPS_BEFORE_SHIFTING)
          && goal.wantsNewShift(ritz.values(), false)) {
        space.release(basis, 0, basis.length);
        return new Outcome(End.NEW_SHIFT, List.of());
      }
      if (converged) {
        return new Outcome(End.CONVERGED, List.of(new Pair(value, unitVector(coefficients))));
      }
      boolean stalled = before < NEAR_NOISE * value && residual >= before;
      if (stalled || order == capacity || goal.outOfSteps()) {
        return Lanczos.runFrom(unitVector(coefficients), operator, goal);
      }
      before = residual;
      Blas.setMultiple(basis[order], 1 / beta, basis[order], space.resources());
    }
  }

  /** Leaves the next vector with its length β. */
  private void step() {
    int j = order++;
    goal.reserve(order + 1);
    double[] w = operator.apply(basis[j]);
    projection[j][j] = space.dot(basis[j], w);
    double[][] recent = {basis[j], basis[Math.max(0, j - 1)]};
    Blas.subtract(recent, 2, new double[] {projection[j][j], beta}, w, space.resources());
    beta = space.project(w);
    basis[order] = w;
    projection[order][j] = beta;
  }

  /** A combination of the basis, which this uses up. */
  private double[] unitVector(double[] coefficients) {
    double[] vector = basis[0];
    Blas.combine(
        basis, order, new double[][] {coefficients}, new double[][] {vector}, space.resources());
    space.release(basis, 1, basis.length);
    Blas.setMultiple(vector, 1 / space.project(vector), vector, space.resources());
    return vector;
  }
}
