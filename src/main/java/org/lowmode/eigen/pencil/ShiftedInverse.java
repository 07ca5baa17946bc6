package org.lowmode.eigen.pencil;

import static org.lowmode.base.Numbers.ROUNDOFF;
import static org.lowmode.kernel.BlockKernel.VECTORS;

import java.util.Arrays;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lowmode.eigen.krylov.SearchSpace;
import org.lowmode.kernel.Blas;
import org.lowmode.kernel.SparsePanels;
import org.lowmode.ldu.PanelSolver;
import org.lowmode.ldu.indefinite.Precision;
import org.lowmode.matrix.PreciseMatrix;

/**
 * A factorization F of A = K − σM, with a measure of how good it is.
 *
 * <p>Iterative refinement multiplies an error by G = I − F⁻¹A. If G's spectral radius is below 1,
 * no matrix between F and A is singular, so both have one inertia, and F's negative pivots count
 * the eigenvalues below σ. That is checked by the power method, with A applied in double-double.
 */
final class ShiftedInverse {
  /** Chosen: the radius that must be shown, with room below the 1 that the argument needs. */
  private static final double SAFE_RADIUS = 0.3;

  /** The chance that a random start has too little of an eigenvector of G to show it. */
  private static final double MISS_CHANCE = 1e-6;

  /** Enough for a rate of 0.03 to outweigh that chance at any size. */
  private static final int MOST_POWER_STEPS = 16;

  private static final long SEED = 0x696e6572746961L;

  final double shift;

  /** The number of eigenvalues below the shift, if {@link #trusted}. */
  final int below;

  final Precision precision;

  /** Null where panels would gain nothing. */
  final @Nullable PanelSolver panels;

  final double[] scale;
  final long bytes;
  private final PreciseMatrix matrix;
  private final Consumer<double[]> factors;
  private final Products products;
  private final double rate;
  private final boolean trusted;

  /** The power method's vector, of unit length. */
  private final double[] error;

  private int steps;
  private double lastGrowth = 1;
  private double recentRate;

  /** The logarithm of a bound on the radius to the power of the steps. */
  private double logBound;

  /** A factorization, reduced to what is needed of it. */
  record Factors(
      Consumer<double[]> solve,
      @Nullable PanelSolver panels,
      int negativePivots,
      Precision precision,
      long bytes) {}

  ShiftedInverse(
      double shift, PreciseMatrix matrix, double[] scale, Factors factors, Products products) {
    this.shift = shift;
    this.matrix = matrix;
    this.scale = scale;
    this.factors = factors.solve;
    this.below = factors.negativePivots;
    this.precision = factors.precision;
    this.panels = factors.panels;
    this.bytes = factors.bytes + matrix.bytes();
    this.products = products;
    SplittableRandom random = new SplittableRandom(SEED);
    error = new double[scale.length];
    Arrays.setAll(error, i -> (random.nextDouble() - 0.5) * scale[i]);
    Blas.scale(error, 1 / length(error));
    logBound = StrictMath.log(Math.sqrt(scale.length) / MISS_CHANCE);
    trusted = showsRadiusBelow(SAFE_RADIUS);
    rate = recentRate;
  }

  /** What one round of refinement leaves of an error. */
  double rate() {
    return rate;
  }

  /** Whether the count holds for the exact matrix. */
  boolean trusted() {
    return trusted;
  }

  /**
   * The relative energy of what rounding a smooth vector to doubles adds to it: u² times the
   * condition number. The rate is u times that number, or in double-double u times its square root.
   */
  double roundingEnergy() {
    return rate * (precision == Precision.DOUBLE ? ROUNDOFF : rate);
  }

  /** Overwrites x with A⁻¹x, by this many solves with F. */
  void solve(double[] x, int rounds) {
    double[] load = rounds > 1 ? x.clone() : x;
    factors.accept(x);
    for (int round = 1; round < rounds; round++) {
      double[] correction = products.times(matrix, x);
      for (int i = 0; i < x.length; i++) {
        correction[i] = (load[i] - correction[i]) - products.low[i];
      }
      factors.accept(correction);
      Blas.add(x, 1, correction);
    }
  }

  /** The same for a panel, given {@link #panels}. */
  void solvePanel(double[] x, int rounds, SearchSpace space) {
    PanelSolver solver = Objects.requireNonNull(panels);
    if (rounds == 1) {
      solver.solve(x);
      return;
    }
    double[] load = space.panel();
    double[] correction = space.panel();
    Blas.copy(x, load, space.resources());
    solver.solve(x);
    for (int round = 1; round < rounds; round++) {
      SparsePanels.timesPrecisely(
          matrix.rows(),
          x,
          space.resources(),
          (from, to, high, low) -> {
            for (int p = from * VECTORS, q = 0; p < to * VECTORS; p++, q++) {
              correction[p] = (load[p] - high[q]) - low[q];
            }
          });
      solver.solve(correction);
      Blas.add(x, 1, correction);
    }
    space.releasePanels(load, correction);
  }

  /**
   * Takes the power method on until it shows that G's spectral radius is below a bound, if it can.
   */
  boolean showsRadiusBelow(double radius) {
    while (lastGrowth != 0 && !(steps >= 2 && logBound <= steps * StrictMath.log(radius))) {
      if (steps == MOST_POWER_STEPS
          || !Double.isFinite(lastGrowth)
          || (steps >= 4 && recentRate > radius)) {
        return false;
      }
      double[] image = products.times(matrix, error);
      factors.accept(image);
      Blas.add(error, -1, image);
      double growth = length(error);
      Blas.scale(error, 1 / growth);
      // Rounding makes a smooth error rough, and a solve makes a rough one large, so steps count in
      // pairs.
      recentRate = Math.sqrt(growth * lastGrowth);
      lastGrowth = growth;
      logBound += StrictMath.log(growth);
      steps++;
    }
    return true;
  }

  private double length(double[] x) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += (x[i] / scale[i]) * (x[i] / scale[i]);
    }
    return Math.sqrt(sum);
  }
}
