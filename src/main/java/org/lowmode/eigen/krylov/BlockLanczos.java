package org.lowmode.eigen.krylov;

import static org.lowmode.kernel.BlockKernel.VECTORS;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lowmode.eigen.krylov.IterationGoal.End;
import org.lowmode.eigen.krylov.IterationGoal.Outcome;
import org.lowmode.eigen.krylov.IterationGoal.Pair;

/**
 * Lanczos on eight vectors at a time, with reorthogonalization and no restart. It maintains C V = V
 * H + W R Eᵀ, where W is the next block. It takes about twice the products of {@link Lanczos}, but
 * in an eighth of the passes through memory.
 *
 * <p>It also shows, at no further cost, that nothing was missed. Let e be a unit eigenvector with
 * the value θ, orthogonal to the converged Ritz vectors. Then eᵀV (θ − H) = eᵀW R Eᵀ, so e's part
 * in the random start is at most ‖Σ rᵢfᵢᵀ / (θ − θᵢ)‖, over the other Ritz pairs with their
 * residuals rᵢ and their own parts fᵢ in the start. Random vectors are unlikely to have so little
 * of it, unless its value has nearly eight copies.
 */
public final class BlockLanczos {
  /** The least relative gap between the last value and the point above which nothing is missing. */
  public static final double GAP = 1e-3;

  /** The chance, at most, that a missed eigenvector lies above that point. */
  private static final double MISS_CHANCE = 1e-6;

  /**
   * Chosen: an allowance for the constant in the distribution of a small random matrix's least
   * singular value.
   */
  private static final double CHANCE_MARGIN = 8;

  /** Values this close may be copies as far as the residuals show. */
  private static final double COPY = 1e-7;

  /** Measured: with fewer modes, or on shorter vectors, single vectors are as fast. */
  private static final int LEAST_MODES = 5;

  private static final int LEAST_SIZE = 2000;

  /** A basis of 1 GiB. Beyond it memory counts for more than time. */
  private static final long MOST_ENTRIES = 1L << 27;

  /**
   * What a run found.
   *
   * @param outcome converged with no pairs if this method does not suit the problem
   * @param clearAbove no other eigenvalue reaches this; infinite if that was not shown, and the
   *     pairs have then converged as far as those of {@link Lanczos} do by default
   */
  public record Result(Outcome outcome, double clearAbove) {}

  private final SelfAdjointOperator operator;
  private final SearchSpace space;
  private final IterationGoal goal;
  private final OrthogonalityLoss loss;
  private final BlockBasis basis;
  private final int wanted;
  private final int capacity;
  private final BandedProjection projection;
  private double tolerance;
  private double range;
  private boolean proving;

  private BlockLanczos(
      SelfAdjointOperator operator, IterationGoal goal, int wanted, boolean proving) {
    this.operator = operator;
    this.space = operator.space();
    this.goal = goal;
    // The prediction knows nothing of the locked modes, along which the loss would grow fastest.
    this.loss =
        new OrthogonalityLoss(proving && space.lockedCount() == 0 ? goal.lossOfOrthogonality() : 0);
    this.basis = new BlockBasis(space, loss);
    this.wanted = wanted;
    this.capacity = basisSize(goal.side() == IterationGoal.Side.POSITIVE_END ? 2 * wanted : wanted);
    this.projection = new BandedProjection(capacity + VECTORS);
    this.tolerance = goal.tolerance(proving);
    this.range = goal.range(proving);
    this.proving = proving;
  }

  /** The most vectors that a run holds. Measured: it usually ends at two thirds of these. */
  public static int basisSize(int wanted) {
    return (7 * wanted / 2 + 16 * VECTORS) / VECTORS * VECTORS;
  }

  /** Whether it pays. That depends on the case alone, as the bits must. */
  public static boolean suits(long dimension, int wanted) {
    return wanted >= LEAST_MODES
        && dimension >= Math.max(LEAST_SIZE, 4L * basisSize(wanted))
        && dimension * basisSize(wanted) <= MOST_ENTRIES;
  }

  /**
   * Finds up to about this many of the largest eigenvalues.
   *
   * @param proving whether to show that none is missing, which needs a {@linkplain
   *     InnerProduct#balancePanel balanced} start
   */
  public static Result run(
      SelfAdjointOperator operator, IterationGoal goal, int wanted, boolean proving) {
    BlockLanczos lanczos = new BlockLanczos(operator, goal, wanted, proving);
    Result result = lanczos.iterate();
    lanczos.basis.release();
    return result == null ? run(operator, goal, wanted, false) : result;
  }

  private static Result nothing(End end) {
    return new Result(new Outcome(end, List.of()), Double.POSITIVE_INFINITY);
  }

  /** Null if the proof has failed, and the basis is not orthogonal enough to do without it. */
  private @Nullable Result iterate() {
    reserve(0);
    if (!basis.start()) {
      return nothing(End.CONVERGED);
    }
    // The first look comes early, to see whether the shift will do.
    for (int order = VECTORS, nextLook = 3 * VECTORS; ; order += VECTORS) {
      reserve(order);
      double[] panel = basis.copyOfLast();
      operator.applyToPanel(panel);
      double[][] columns = basis.append(panel);
      if (columns == null) {
        return nothing(End.CONVERGED);
      }
      for (int j = order - VECTORS; j < order; j++) {
        projection.setColumn(j, columns[j % VECTORS]);
      }
      if (order < nextLook && order < capacity) {
        continue;
      }
      double[] values = projection.solve(order);
      if (goal.wantsNewShift(values, false)) {
        return nothing(End.NEW_SHIFT);
      }
      double[][] residuals = projection.residuals();
      int count = endOfCluster(values, Math.min(wanted, countInRange(values)));
      int converged = converged(values, residuals, count);
      if (converged == count || order == capacity) {
        Result result = finish(values, residuals, converged, order == capacity);
        if (!proving && !loss.isNone()) {
          return null;
        }
        if (result != null) {
          return result;
        }
      }
      // The next pair counts too, as it may yet join the last cluster.
      loss.relax(largestRelative(values, residuals, Math.min(count + 1, order)));
      nextLook = order + VECTORS * blocksToGo(values, residuals, count, order);
    }
  }

  /**
   * The next panel, the solver's workspace and a copy of the locked vectors come on top of the
   * basis.
   */
  private void reserve(int order) {
    goal.reserve(order + 2 * VECTORS + space.lockedCount());
  }

  /** How many of the values lie within the range of the largest. */
  private int countInRange(double[] values) {
    return SymmetricRitzPairs.countFrom(values, values[0] / range, false);
  }

  private static double length(double[] x) {
    return Math.sqrt(Arrays.stream(x).map(entry -> entry * entry).sum());
  }

  /**
   * The first count from this one on after which there is a gap, if that matters and one is near.
   */
  private int endOfCluster(double[] values, int count) {
    for (int end = Math.max(1, count);
        proving && end < Math.min(values.length, count + 2 * VECTORS);
        end++) {
      if (values[end] < (1 - 2 * GAP) * values[end - 1]) {
        return end;
      }
    }
    return Math.max(1, count);
  }

  private static double largestRelative(double[] values, double[][] residuals, int count) {
    double largest = 0;
    for (int i = 0; i < count; i++) {
      largest = Math.max(largest, length(residuals[i]) / Math.abs(values[i]));
    }
    return largest;
  }

  private int converged(double[] values, double[][] residuals, int most) {
    int count = 0;
    while (count < most && length(residuals[count]) <= 4 * tolerance * values[count]) {
      count++;
    }
    return count;
  }

  /**
   * Measured: near the end a block gains a digit and a half, and the end is not before twice the
   * pairs.
   */
  private int blocksToGo(double[] values, double[][] residuals, int count, int order) {
    double digits =
        StrictMath.log10(
            length(residuals[count - 1]) / (4 * tolerance * Math.abs(values[count - 1])));
    int aim = count + VECTORS >= order ? wanted : count;
    // A look costs the square of the order, so with short vectors a block too many is cheaper.
    int least = (long) order * order > 4L * space.size() ? 3 : 1;
    return Math.max(
        Math.max(least, (int) (digits / 1.5)), (2 * aim + 4 * VECTORS - order) / VECTORS);
  }

  /**
   * The result, or null to go on. Without a proof, the pairs must converge as far as rounding lets
   * them.
   */
  private @Nullable Result finish(
      double[] values, double[][] residuals, int converged, boolean full) {
    if (!proving) {
      return converged == 0
          ? nothing(End.CONVERGED)
          : result(values, converged, Double.POSITIVE_INFINITY);
    }
    int count = converged;
    while (count > 0
        && !(count < values.length && values[count] < (1 - 2 * GAP) * values[count - 1])) {
      count--;
    }
    int spare = VECTORS - mostCopies(values, count);
    boolean provable = count > 0 && spare >= 2 && (count == converged || full);
    if (provable) {
      // The middle of the gap serves the error bounds best.
      for (double point :
          new double[] {
            (values[count - 1] + Math.max(0, values[count])) / 2, (1 - GAP) * values[count - 1]
          }) {
        if (isClear(values, residuals, count, spare, point)) {
          return result(values, count, point);
        }
      }
    }
    if (!provable || full) {
      proving = false;
      loss.forbid();
      tolerance = goal.tolerance(false);
      range = goal.range(false);
    }
    return full
        ? finish(
            values,
            residuals,
            converged(values, residuals, Math.min(converged, countInRange(values))),
            true)
        : null;
  }

  private static int mostCopies(double[] values, int count) {
    int most = 0;
    for (int i = 0, run = 0; i < count; i++) {
      run = i > 0 && values[i] > (1 - COPY) * values[i - 1] ? run + 1 : 1;
      most = Math.max(most, run);
    }
    return most;
  }

  /**
   * Whether a missed eigenvector above a point would have needed an unlikely start. With some start
   * vectors to spare beyond a value's copies, its part in them is below t / √n with a chance of
   * about t to the power of their number.
   */
  private boolean isClear(
      double[] values, double[][] residuals, int count, int spare, double point) {
    double unlikely =
        StrictMath.pow(MISS_CHANCE / count, 1.0 / spare) / CHANCE_MARGIN / Math.sqrt(space.size());
    double[][] starts = projection.starts();
    // The sum is smooth beyond its last pole and falls with the distance, so a few points cover it.
    for (double rise : new double[] {1, 1 + GAP, 1.01, 1.1, 2}) {
      double[] part = new double[VECTORS * VECTORS];
      for (int i = count; i < values.length; i++) {
        for (int t = 0; t < part.length; t++) {
          part[t] +=
              residuals[i][t / VECTORS] * starts[i][t % VECTORS] / (rise * point - values[i]);
        }
      }
      if (!(length(part) < unlikely)) {
        return false;
      }
    }
    return true;
  }

  private Result result(double[] values, int count, double clearAbove) {
    double[][] vectors = basis.combine(projection.vectors(count));
    List<Pair> pairs =
        IntStream.range(0, count).mapToObj(i -> new Pair(values[i], vectors[i])).toList();
    return new Result(new Outcome(End.CONVERGED, pairs), clearAbove);
  }
}
