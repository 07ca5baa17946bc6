package org.lowmode.eigen.pencil;

import java.util.function.Function;
import org.apache.commons.numbers.core.DD;
import org.jspecify.annotations.Nullable;
import org.lowmode.base.Resources;
import org.lowmode.kernel.Kernels;
import org.lowmode.ldu.BreakdownException;
import org.lowmode.ldu.SymmetricFactorization;
import org.lowmode.ldu.indefinite.IndefiniteLdl;
import org.lowmode.ldu.indefinite.Precision;
import org.lowmode.ldu.symmetric.SymmetricAnalysis;
import org.lowmode.matrix.Pencil;
import org.lowmode.matrix.PreciseMatrix;
import org.lowmode.order.Supernodes;

/**
 * Factors K − σM in the cheapest way that is good enough: without pivoting, which is Cholesky where
 * it is definite, then with pivoting, and only then in double-double. One symbolic analysis serves
 * every shift.
 */
final class PrecisionLadder {
  /**
   * Chosen: at a worse rate, the rounds of refinement in a search cost more than a better
   * factorization.
   */
  private static final double PLAIN_RATE = 1e-3;

  /**
   * Chosen: the rounding of the entries moves an eigenvalue by about the square of this, against
   * its distance from σ.
   */
  private static final double PRECISE_RATE = 1e-2;

  /** Chosen: two rounds of refinement with such factors are faster than one with pivoted ones. */
  private static final double UNPIVOTED_RATE = 1e-6;

  /** About what a case takes on a planar mesh. */
  private static final double OPERATIONS_PER_ENTRY = 1000;

  /** What a factorization is wanted for. */
  enum Use {
    /** To iterate with. */
    SOLVE,
    /** Only for its inertia. */
    COUNT
  }

  final Pencil pencil;
  final Scales scales;
  final Resources resources;
  final Products products;

  /** Whether this is the conventional solver, which stays in double precision. */
  final boolean baseline;

  private @Nullable Supernodes tree;
  private @Nullable SymmetricAnalysis analysis;
  private boolean climbed;
  private long nanos;

  PrecisionLadder(Pencil pencil, boolean baseline, Resources resources) {
    this.pencil = pencil;
    this.scales = Scales.of(pencil);
    this.baseline = baseline;
    this.resources = resources;
    this.products = new Products(pencil.size(), resources);
    // Announced before the ordering, the work finds its kernels compiled.
    double operations = OPERATIONS_PER_ENTRY * pencil.stiffness().offDiagonalLow().length;
    Kernels.forWork(operations);
    Kernels.panelForWork(operations / 4);
    Kernels.preciseForWork(operations / 16);
  }

  double factorSeconds() {
    return nanos * 1e-9;
  }

  /** Whether any factorization in double-double has been of use. */
  boolean climbed() {
    return climbed;
  }

  /** The heap that a factorization's own matrix and the pencil hold, and that of something else. */
  private long bytesWith(PreciseMatrix shifted, long held) {
    return pencil.bytes() + shifted.bytes() + held;
  }

  @Nullable ShiftedInverse at(double shift, Use use, long held) {
    return at(DD.of(shift), use, held);
  }

  /**
   * The factors at a shift, or null if none are good enough, as where the shift is an eigenvalue.
   *
   * @param held the heap that the search holds meanwhile
   */
  @Nullable ShiftedInverse at(DD shift, Use use, long held) {
    PreciseMatrix shifted = pencil.stiffness().plus(shift.negate(), pencil.mass());
    ShiftedInverse inverse = unpivoted(shift.hi(), shifted, held);
    // Pivoting cannot improve a definite factorization, nor is it worth the time for a good one.
    boolean good =
        inverse != null
            && (inverse.below == 0
                || (serves(inverse, use)
                    && (use == Use.COUNT || inverse.rate() <= UNPIVOTED_RATE)));
    if (!good) {
      inverse = null; // two sets of factors may not fit

      inverse = pivoted(shift.hi(), shifted, Precision.DOUBLE, held);
    }
    if (serves(inverse, use) || baseline) {
      return serves(inverse, use) ? inverse : null;
    }
    inverse = null; // two sets of factors may not fit
    inverse = pivoted(shift.hi(), shifted, Precision.DOUBLE_DOUBLE, held);
    climbed |= serves(inverse, use);
    return serves(inverse, use) ? inverse : null;
  }

  boolean serves(@Nullable ShiftedInverse inverse, Use use) {
    if (inverse == null || !inverse.trusted()) {
      return false;
    }
    return inverse.precision == Precision.DOUBLE
        ? use == Use.COUNT || baseline || inverse.rate() <= PLAIN_RATE
        : inverse.rate() <= PRECISE_RATE;
  }

  /** The conventional factor of K itself, however poor; null if a pivot is not positive. */
  @Nullable ShiftedInverse choleskyOfStiffness() {
    ShiftedInverse inverse = unpivoted(0, pencil.stiffness().plus(DD.ZERO, pencil.mass()), 0);
    return inverse == null || inverse.below > 0 ? null : inverse;
  }

  private @Nullable ShiftedInverse unpivoted(double shift, PreciseMatrix shifted, long held) {
    return timed(
        shift,
        shifted,
        scale -> {
          resources.require(
              bytesWith(shifted, held) + IndefiniteLdl.peakBytes(tree(shifted), Precision.DOUBLE));
          if (analysis == null) {
            analysis = SymmetricAnalysis.of(tree(shifted), resources);
          }
          SymmetricFactorization factors = analysis.unpivoted(shifted.rounded(), resources);
          return new ShiftedInverse.Factors(
              factors::solve,
              factors.panels(),
              factors.negativePivots(),
              Precision.DOUBLE,
              factors.bytes());
        });
  }

  private @Nullable ShiftedInverse pivoted(
      double shift, PreciseMatrix shifted, Precision precision, long held) {
    return timed(
        shift,
        shifted,
        scale -> {
          resources.require(
              bytesWith(shifted, held) + IndefiniteLdl.peakBytes(tree(shifted), precision));
          IndefiniteLdl factors =
              new IndefiniteLdl(tree(shifted), shifted, scale, precision, resources);
          return new ShiftedInverse.Factors(
              factors::solve, null, factors.negativePivots(), precision, factors.bytes());
        });
  }

  private @Nullable ShiftedInverse timed(
      double shift, PreciseMatrix shifted, Function<double[], ShiftedInverse.Factors> factor) {
    long start = System.nanoTime();
    try {
      double[] scale = Scales.equilibration(pencil, shift, shifted);
      return new ShiftedInverse(shift, shifted, scale, factor.apply(scale), products);
    } catch (BreakdownException e) {
      return null;
    } finally {
      nanos += System.nanoTime() - start;
    }
  }

  private Supernodes tree(PreciseMatrix shifted) {
    if (tree == null) {
      tree = Supernodes.of(shifted.offDiagonal(), resources);
    }
    return tree;
  }
}
