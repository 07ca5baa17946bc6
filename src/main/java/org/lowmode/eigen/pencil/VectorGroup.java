package org.lowmode.eigen.pencil;

import static org.lowmode.kernel.BlockKernel.VECTORS;

import java.util.stream.Stream;
import org.lowmode.base.Resources;
import org.lowmode.kernel.Panels;
import org.lowmode.kernel.SparsePanels;
import org.lowmode.ldu.PanelSolver;
import org.lowmode.matrix.Pencil;
import org.lowmode.matrix.PreciseMatrix;

/**
 * Up to eight vectors that meet the same matrices. They go through each as a panel where that is
 * faster, and else one by one.
 */
final class VectorGroup {
  /** Measured: with shorter rows, copying to and from a panel costs what it saves. */
  private static final int LEAST_PER_ROW = 8;

  private final Pencil pencil;
  private final Resources resources;
  private double[][] vectors = {};
  private double[] panel = {};

  VectorGroup(Pencil pencil, Resources resources) {
    this.pencil = pencil;
    this.resources = resources;
  }

  /** How many vectors to take at a time, of so many in all. */
  static int width(Pencil pencil, int count) {
    boolean pays =
        count >= PanelSolver.LEAST_VECTORS
            && pencil.stiffness().offDiagonalLow().length >= (long) LEAST_PER_ROW * pencil.size();
    return pays ? Math.min(count, VECTORS) : 1;
  }

  /** Takes these vectors as they are now. */
  void load(double[][] next) {
    vectors = next;
    if (isPanel()) {
      panel =
          Panels.interleave(
              vectors, 0, panel.length == 0 ? Panels.of(pencil.size()) : panel, resources);
    }
  }

  private boolean isPanel() {
    return vectors.length > 1;
  }

  /** Leaves the product with each vector in its own workspace. */
  void times(PreciseMatrix matrix, Products[] products) {
    if (!isPanel()) {
      products[0].times(matrix, vectors[0]);
      return;
    }
    double[][] highs =
        Stream.of(products).limit(vectors.length).map(each -> each.high).toArray(double[][]::new);
    double[][] lows =
        Stream.of(products).limit(vectors.length).map(each -> each.low).toArray(double[][]::new);
    SparsePanels.timesPrecisely(
        matrix.rows(),
        panel,
        resources,
        (from, to, high, low) -> {
          Panels.separate(high, 0, highs, 0, from, to);
          Panels.separate(low, 0, lows, 0, from, to);
        });
  }

  /** |x|ᵀ|K||x| and |x|ᵀ|M||x| for each vector. The next use must load again. */
  double[][] magnitudeForms() {
    if (!isPanel()) {
      return new double[][] {
        {pencil.stiffness().magnitudeForm(vectors[0])}, {pencil.mass().magnitudeForm(vectors[0])}
      };
    }
    for (int p = 0; p < panel.length; p++) {
      panel[p] = Math.abs(panel[p]);
    }
    return new double[][] {
      SparsePanels.magnitudeForms(pencil.stiffness().rows(), panel, resources),
      SparsePanels.magnitudeForms(pencil.mass().rows(), panel, resources)
    };
  }

  /**
   * Overwrites each of some vectors with its solution by the factors. The next use must load again.
   */
  void solve(ShiftedInverse inverse, double[][] loads) {
    if (inverse.panels == null || loads.length < PanelSolver.LEAST_VECTORS) {
      Stream.of(loads).forEach(load -> inverse.solve(load, 1));
      return;
    }
    load(loads);
    inverse.panels.solve(panel);
    Panels.separate(panel, loads, 0, resources);
  }
}
