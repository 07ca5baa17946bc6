package org.lowmode.eigen.pencil;

import static org.lowmode.base.Numbers.ROUNDOFF;
import static org.lowmode.kernel.BlockKernel.VECTORS;

import java.util.stream.IntStream;
import org.lowmode.eigen.krylov.BlockLanczos;
import org.lowmode.eigen.krylov.InnerProduct;
import org.lowmode.eigen.krylov.KnownSubspace;
import org.lowmode.eigen.krylov.SearchSpace;
import org.lowmode.eigen.krylov.SelfAdjointOperator;
import org.lowmode.kernel.Blas;
import org.lowmode.kernel.Panels;
import org.lowmode.kernel.SparsePanels;
import org.lowmode.kernel.SparseRows;
import org.lowmode.ldu.indefinite.Precision;
import org.lowmode.matrix.PreciseMatrix;

/**
 * C = (K − σM)⁻¹M, whose eigenvalues are 1 / (λ − σ). It is self-adjoint in the product of any B =
 * K + sM. With σ₀ below the spectrum, s = σ − 2σ₀ makes B definite although M may be singular, and
 * gives every mode an energy λ + s of at least |λ − σ|, which the error bound needs.
 */
final class ShiftInvert implements SelfAdjointOperator, InnerProduct {
  /** Chosen: errors of this size in the vectors enter the eigenvalues squared. */
  private static final double ORDINARY_ACCURACY = 1e-10;

  private static final int MOST_ROUNDS = 8;

  final ShiftedInverse inverse;
  private final PrecisionLadder ladder;
  private final double weight;
  private final double[] dual;
  private final SearchSpace space;
  private final int rounds;

  /** A power of two by which images are multiplied, so that their squares stay in range. */
  private double scale;

  private int steps;
  private double[] dualPanel = {};

  /**
   * The operator at the shift of some factors.
   *
   * @param floor σ₀
   * @param strict whether solves are refined all the way to the roundoff
   */
  ShiftInvert(PrecisionLadder ladder, ShiftedInverse inverse, double floor, boolean strict) {
    this.ladder = ladder;
    this.inverse = inverse;
    this.weight = inverse.shift - 2 * floor;
    this.dual = new double[ladder.pencil.size()];
    this.space = new SearchSpace(dual.length, KnownSubspace.NONE, this, ladder.resources);
    int needed = 1;
    while (!ladder.baseline
        && needed < MOST_ROUNDS
        && StrictMath.pow(inverse.rate(), needed) > (strict ? ROUNDOFF : ORDINARY_ACCURACY)) {
      needed++;
    }
    this.rounds = needed;
  }

  /** The relative error of an image. */
  double accuracy() {
    return Math.max(StrictMath.pow(inverse.rate(), rounds), ROUNDOFF);
  }

  /** The s of the inner product. */
  double weight() {
    return weight;
  }

  int steps() {
    return steps;
  }

  /** λ − σ for a Ritz value. */
  double distance(double ritzValue) {
    return scale / ritzValue;
  }

  /** The Ritz value for λ − σ; 0 before any image has set the scale. */
  double ritzValue(double distance) {
    return scale / distance;
  }

  /** Sets the scale from the distance of the nearest eigenvalue, in place of the first image. */
  void expect(double distance) {
    scale = Math.scalb(1.0, Math.getExponent(distance));
  }

  @Override
  public SearchSpace space() {
    return space;
  }

  @Override
  public double[] apply(double[] x) {
    ladder.resources.checkpoint();
    steps++;
    double[] image = space.copy(ladder.products.times(ladder.pencil.mass(), x));
    Blas.scale(image, scale == 0 ? 1 : scale);
    inverse.solve(image, rounds);
    setScale(x, image);
    return image;
  }

  @Override
  public void applyToPanel(double[] panel) {
    ladder.resources.checkpoint();
    steps += VECTORS;
    double[] image = times(ladder.pencil.mass(), 0, panel);
    Blas.setMultiple(image, scale == 0 ? 1 : scale, image, ladder.resources);
    inverse.solvePanel(image, rounds, space);
    setScale(panel, image);
    Blas.copy(image, panel, ladder.resources);
  }

  /** The first image sets the scale, and is multiplied by it. */
  private void setScale(double[] x, double[] image) {
    if (scale == 0) {
      double stretch = scaledSize(image) / scaledSize(x);
      expect(stretch > 0 ? 1 / stretch : 1);
      Blas.scale(image, scale);
    }
  }

  @Override
  public double[] dualPanel(double[] panel) {
    return times(ladder.pencil.stiffness(), weight, panel);
  }

  /** (A + s M) times a panel, in an array that the next call uses again. */
  private double[] times(PreciseMatrix a, double s, double[] panel) {
    dualPanel = dualPanel.length == 0 ? Panels.of(dual.length) : dualPanel;
    double[] out = dualPanel;
    SparseRows mass = ladder.pencil.mass().rows();
    // Where a solve needs no refinement, products in doubles lose no more than it does.
    if (rounds == 1 && inverse.precision == Precision.DOUBLE) {
      SparsePanels.times(a.rows(), s, mass, panel, out, ladder.resources);
      return out;
    }
    SparsePanels.timesPrecisely(
        a.rows(),
        panel,
        ladder.resources,
        (from, to, high, low) ->
            System.arraycopy(high, 0, out, from * VECTORS, (to - from) * VECTORS));
    if (s != 0) {
      SparsePanels.timesPrecisely(
          mass,
          panel,
          ladder.resources,
          (from, to, high, low) -> {
            for (int p = from * VECTORS; p < to * VECTORS; p++) {
              out[p] += s * high[p - from * VECTORS];
            }
          });
    }
    return out;
  }

  /**
   * Whether a block run can show that no mode is missing. Its start must favour none, and the
   * factors' eigenvalues must be the pencil's to well within the gap that it shows.
   */
  boolean canProve() {
    return isBelowAll()
        && inverse.showsRadiusBelow(StrictMath.pow(BlockLanczos.GAP / 16, 1.0 / rounds));
  }

  /** Then B is the matrix that was factored. */
  private boolean isBelowAll() {
    return inverse.below == 0 && weight == -inverse.shift;
  }

  @Override
  public void balancePanel(double[] panel) {
    if (inverse.panels != null && isBelowAll()) {
      inverse.panels.solveUpper(panel);
    } else {
      Panels.weigh(panel, inverse.scale, ladder.resources);
    }
  }

  /** Of a vector or a panel. */
  private double scaledSize(double[] x) {
    int width = x.length / dual.length;
    return IntStream.range(0, x.length)
        .mapToDouble(i -> Math.abs(x[i] / inverse.scale[i / width]))
        .max()
        .orElse(0);
  }

  /** Each product is rounded only after what cancels within it has cancelled. */
  @Override
  public double[] dual(double[] x) {
    System.arraycopy(ladder.products.times(ladder.pencil.stiffness(), x), 0, dual, 0, x.length);
    if (weight != 0) {
      Blas.add(dual, weight, ladder.products.times(ladder.pencil.mass(), x));
    }
    return dual;
  }

  @Override
  public void balance(double[] x) {
    Blas.weigh(x, inverse.scale);
  }
}
