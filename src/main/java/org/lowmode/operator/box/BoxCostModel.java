package org.lowmode.operator.box;

import java.util.List;
import org.lowmode.formula.Formula;
import org.lowmode.ldu.symmetric.FactorCost;
import org.lowmode.matrix.Grid;
import org.lowmode.operator.Cost;
import org.lowmode.operator.CostModel;
import org.lowmode.operator.Settings;
import org.lowmode.solver.DominantRoute;

/** Predicts the time and heap of a box's matrices and their factors. */
final class BoxCostModel {
  /** Measured, with constant coefficients. */
  private static final double SECONDS_TO_ASSEMBLE_AN_ENTRY = 1e-8;

  /** Counted: a value and an index, for each entry and for each row. */
  private static final int BYTES_PER_ENTRY = 12;

  /** Counted: in double-double an entry has a low part too, and K − σM is a second copy. */
  private static final int BYTES_PER_PRECISE_ENTRY = 40;

  /** Chosen: about ten operations in place of one, for an entry or a solve in double-double. */
  private static final int PRECISE_SLOWDOWN = 10;

  /** Counted: the three coefficients, the mass and its root, and the slopes. */
  private static final int BEAM_VECTORS = 6;

  /** Counted: in compression, the two factors, v₀ and the workspace, all in double-double. */
  private static final int COMPRESSED_VECTORS = 8;

  private BoxCostModel() {}

  /**
   * A beam's cost. One that has buckled goes on to the pencil, which shows only as it is solved.
   */
  static Cost ofBeam(Settings settings, List<BoxAxis> axes) {
    if (!settings.interval().isAll() || (settings.baseline() && settings.has("load"))) {
      return ofPencil(settings, axes, 2);
    }
    boolean compressed =
        !settings.baseline()
            && (settings.formula("rho").at(0, 0, 0) < 0
                || settings.formula("rho").at(axes.get(0).length(), 0, 0) < 0);
    Cost cost =
        of(settings, axes, settings.baseline() ? 2 : 1, 1, compressed ? PRECISE_SLOWDOWN : 3);
    int vectors = BEAM_VECTORS + (compressed ? COMPRESSED_VECTORS : 0);
    return new Cost(
        cost.unknowns(), cost.seconds(), cost.bytes() + cost.unknowns() * vectors * Double.BYTES);
  }

  /** The cost of a Laplacian's lowest modes, by the exact or the approximate factor. */
  static Cost ofLaplacian(Settings settings, List<BoxAxis> axes) {
    long unknowns = Box.sites(axes);
    double entries = DominantRoute.gridEntries(Box.shape(axes, 1, null));
    Cost approximated =
        CostModel.ifApproximated(
            settings,
            unknowns,
            entries,
            true,
            factor(axes, 1),
            SECONDS_TO_ASSEMBLE_AN_ENTRY * entries,
            BYTES_PER_ENTRY * (entries + (double) unknowns));
    return approximated == null ? of(settings, axes, 1, 1, 1) : approximated;
  }

  /** The cost of a case that is multiplied out into a pencil with this reach. */
  static Cost ofPencil(Settings settings, List<BoxAxis> axes, int reach) {
    long unknowns = Box.sites(axes);
    double entries = entries(axes, reach) + (double) unknowns;
    return CostModel.ofPencil(
        settings,
        unknowns,
        expectedModes(settings, axes, reach),
        PRECISE_SLOWDOWN * SECONDS_TO_ASSEMBLE_AN_ENTRY * entries,
        factor(axes, reach),
        BYTES_PER_PRECISE_ENTRY * entries);
  }

  /** In a range, by Weyl's law if the whole box is uniform. */
  private static int expectedModes(Settings settings, List<BoxAxis> axes, int reach) {
    long unknowns = Box.sites(axes);
    boolean uniform =
        settings.values().values().stream()
            .noneMatch(value -> value instanceof Formula formula && !formula.isConstant());
    if (!settings.has("below") || !uniform) {
      return settings.plannedModes(unknowns);
    }
    double count =
        modesBelow(settings.interval().below(), settings, axes, reach)
            - modesBelow(settings.interval().above(), settings, axes, reach);
    return (int)
        Math.max(1, Math.min(Math.ceil(count), (double) Math.min(unknowns, settings.integer("k"))));
  }

  /** The waves that fit the box, with squared wave numbers up to the μ of this eigenvalue. */
  private static double modesBelow(double value, Settings settings, List<BoxAxis> axes, int reach) {
    double rho = constant(settings, "rho");
    double p = constant(settings, reach == 1 ? "c" : "stiffness");
    double right = value * constant(settings, settings.has("load") ? "load" : "mass");
    double mu =
        reach == 1 || settings.has("load")
            ? (right - rho) / p
            : (Math.sqrt(rho * rho + 4 * p * right) - rho) / (2 * p);
    // The volume of the positive part of a unit ball.
    double count = axes.size() == 1 ? 1 : Math.PI / (2 * axes.size());
    for (BoxAxis axis : axes) {
      count *= Math.sqrt(mu) * axis.length() / Math.PI;
    }
    return count > 0 ? Math.min(count, (double) Box.sites(axes)) : 0;
  }

  private static double constant(Settings settings, String key) {
    return settings.has(key) ? settings.formula(key).at(0, 0, 0) : 1;
  }

  private static FactorCost factor(List<BoxAxis> axes, int reach) {
    Grid grid = Box.shape(axes, reach, null);
    return FactorCost.ofGrid(grid.nx(), grid.ny(), grid.nz(), grid.periodicAxes(), reach);
  }

  private static double entries(List<BoxAxis> axes, int reach) {
    int dim = axes.size();
    return (double) Box.sites(axes) * (reach == 1 ? 2 * dim : 2 * dim * (dim + 2));
  }

  /**
   * The cost of a case.
   *
   * @param reach that of the matrix that is factored
   * @param factors how many such factorizations are held at once
   * @param solves how many solves one application of the inverse takes
   */
  static Cost of(Settings settings, List<BoxAxis> axes, int reach, int factors, int solves) {
    FactorCost factor = factor(axes, reach);
    long unknowns = Box.sites(axes);
    double n = (double) unknowns;
    double entries = entries(axes, reach);
    return CostModel.of(
        settings,
        unknowns,
        SECONDS_TO_ASSEMBLE_AN_ENTRY * entries + factors * factor.factorSeconds(),
        solves * factor.solveSeconds(),
        BYTES_PER_ENTRY * (entries + n) + (double) factors * factor.bytes(),
        axes.size() > 1 && solves == 1);
  }
}
