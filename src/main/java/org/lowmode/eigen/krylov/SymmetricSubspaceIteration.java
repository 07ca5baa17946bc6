package org.lowmode.eigen.krylov;

import static org.lowmode.base.Numbers.ROUNDOFF;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.lowmode.eigen.krylov.IterationGoal.End;
import org.lowmode.eigen.krylov.IterationGoal.Outcome;
import org.lowmode.eigen.krylov.IterationGoal.Pair;
import org.lowmode.kernel.Blas;

/**
 * Inverse iteration, X ← C X, on as many vectors as are wanted. One vector cannot tell close
 * eigenvalues apart, so the block widens whenever progress is poor. It stops when rounding keeps
 * the residuals from falling, which needs no tolerance tied to n.
 */
public final class SymmetricSubspaceIteration {
  /** A block that needs more sweeps than this gains less than a factor 2.5 in each. */
  private static final int SWEEPS_PER_WIDTH = 40;

  /** Beyond this the projected problem costs more than the solves. */
  private static final int WIDEST = 128;

  private final SelfAdjointOperator operator;
  private final SearchSpace space;
  private final IterationGoal goal;
  private double[][] block = new double[0][];
  private double[][] images = new double[0][];

  private SymmetricSubspaceIteration(SelfAdjointOperator operator, IterationGoal goal) {
    this.operator = operator;
    this.space = operator.space();
    this.goal = goal;
  }

  public static Outcome run(SelfAdjointOperator operator, IterationGoal goal) {
    return new SymmetricSubspaceIteration(operator, goal).iterate();
  }

  private Outcome iterate() {
    widen(goal.wanted() + goal.wanted() / 2);
    double best = Double.POSITIVE_INFINITY;
    int stalls = 0;
    for (int sweep = 1; ; sweep++) {
      SymmetricRitzPairs ritz = sweep();
      double[] values = ritz.values();
      int wanted =
          Math.min(
              goal.wanted(),
              Math.max(
                  1,
                  SymmetricRitzPairs.countFrom(
                      ritz.values(), values[0] / IterationGoal.RANGE, false)));
      double worst = 0;
      for (int i = 0; i < wanted; i++) {
        worst = Math.max(worst, residual(i, values[i]) / Math.max(values[i], values[0] / 8));
      }
      stalls = worst < best ? 0 : stalls + 1;
      best = Math.min(best, worst);
      boolean settled = !(worst > 4 * ROUNDOFF) || (stalls >= 2 && worst <= goal.noise(values[0]));
      boolean slow = sweep % SWEEPS_PER_WIDTH == 0;
      if ((settled || sweep > 3) && goal.wantsNewShift(values, slow && !settled)) {
        return new Outcome(End.NEW_SHIFT, List.of());
      }
      if (settled || goal.outOfSteps()) {
        List<Pair> pairs = new ArrayList<>();
        for (int i = 0; i < wanted; i++) {
          pairs.add(new Pair(values[i], block[i]));
        }
        return new Outcome(settled ? End.CONVERGED : End.OUT_OF_STEPS, pairs);
      }

      advance();
      if (slow) {
        widen(2 * block.length + 2);
      }
    }
  }

  /** Applies C, and turns both the block and its images to the Ritz vectors. */
  private SymmetricRitzPairs sweep() {
    int width = block.length;
    double[][] projection = new double[width][width];
    images = new double[width][];
    for (int i = 0; i < width; i++) {
      images[i] = operator.apply(block[i]);
      space.project(images[i]);
      space.dots(block, i + 1, images[i], projection[i]);
    }
    SymmetricRitzPairs ritz = SymmetricRitzPairs.of(projection, width);
    Blas.combine(block, width, ritz.vectors(), block, space.resources());
    Blas.combine(images, width, ritz.vectors(), images, space.resources());
    return ritz;
  }

  private double residual(int index, double value) {
    double[] difference = space.copy(images[index]);
    Blas.add(difference, -value, block[index]);
    double length = Math.sqrt(space.dot(difference, difference));
    space.release(new double[][] {difference}, 0, 1);
    return length;
  }

  private void advance() {
    space.release(block, 0, block.length);
    block = images;
    for (int i = 0; i < block.length; i++) {
      double length = space.orthogonalize(block[i], block, i, new double[i]);
      if (length > 0) {
        Blas.scale(block[i], 1 / length);
      } else {
        block[i] = space.randomUnit(block, i);
      }
    }
  }

  private void widen(int target) {
    int old = block.length;
    int width = Math.min(Math.min(target, WIDEST), space.dimension());
    goal.reserve(2 * width);
    block = Arrays.copyOf(block, width);
    for (int i = old; i < width; i++) {
      block[i] = space.randomUnit(block, i);
    }
  }
}
