package org.lowmode.eigen.krylov;

import static org.lowmode.kernel.BlockKernel.VECTORS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lowmode.kernel.Blas;
import org.lowmode.kernel.Panels;

/**
 * An orthonormal basis of a search space that grows by eight vectors at a time, by block
 * Gram-Schmidt with Cholesky's QR.
 */
final class BlockBasis {
  /**
   * A vector that keeps less than this of its squared length has too few digits left for Cholesky's
   * QR.
   */
  private static final double LEAST_PIVOT = 1e-13;

  /**
   * One pass leaves u over that pivot, and each later one a roundoff. More mean that the block is
   * dependent.
   */
  private static final int MOST_PASSES = 4;

  private final SearchSpace space;
  private final OrthogonalityLoss loss;
  private final List<double[]> locked;
  private final List<double[]> panels = new ArrayList<>();

  BlockBasis(SearchSpace space, OrthogonalityLoss loss) {
    this.loss = loss;
    this.space = space;
    this.locked = List.of(space.interleave(space.locked().toArray(double[][]::new)));
  }

  /** Appends random vectors, and returns whether they were independent. */
  boolean start() {
    return append(space.randomPanel()) != null;
  }

  double[] copyOfLast() {
    return space.copyOfPanel(panels.get(panels.size() - 1));
  }

  /** Some combinations of the first vectors, which this uses up. */
  double[][] combine(double[][] coefficients) {
    double[][] used = panels.subList(0, coefficients[0].length / VECTORS).toArray(double[][]::new);
    double[][] out = Arrays.copyOf(used, (coefficients.length + VECTORS - 1) / VECTORS);
    Panels.combine(used, coefficients, out, space.resources());
    List<double[]> rest = panels.subList(out.length, panels.size());
    rest.forEach(space::releasePanels);
    rest.clear();
    return space.separate(out, coefficients.length);
  }

  void release() {
    panels.forEach(space::releasePanels);
    locked.forEach(space::releasePanels);
  }

  /**
   * Makes a panel orthonormal to the basis, within the loss that is allowed, and appends it.
   * Returns for each of its vectors the coefficients in the enlarged basis, or null, and no new
   * basis, if the block is all but dependent.
   */
  double @Nullable [][] append(double[] panel) {
    int old = panels.size() * VECTORS;
    double[][] coefficients = new double[VECTORS][old + VECTORS];
    for (int j = 0; j < VECTORS; j++) {
      coefficients[j][old + j] = 1;
    }
    for (int pass = 0; pass < MOST_PASSES; pass++) {
      // The recurrence's own two blocks go first, so that one pass over the whole basis suffices.
      int first = pass == 0 ? Math.max(0, old - 2 * VECTORS) : 0;
      List<double[]> all = new ArrayList<>(pass == 0 && old > 0 ? List.of() : locked);
      int skipped = all.size() * VECTORS;
      all.addAll(panels.subList(first / VECTORS, panels.size()));
      all.add(panel);
      space.removeNullParts(panel);
      double[][] against = all.toArray(double[][]::new);
      double[][] parts = space.gram(against, panel);
      double kept = factor(parts);
      if (!(kept > LEAST_PIVOT)) {
        return null;
      }
      double[][] inverse = inverse(parts);
      Panels.combine(against, inverse, new double[][] {panel}, space.resources());
      for (double[] original : coefficients) {
        double[] inBlock = Arrays.copyOfRange(original, old, old + VECTORS);
        Arrays.fill(original, old, old + VECTORS, 0);
        for (int j = 0; j < VECTORS; j++) {
          for (int i = skipped; i < parts[j].length; i++) {
            original[first + i - skipped] += inBlock[j] * parts[j][i];
          }
        }
      }
      if (pass > 0 ? kept > 0.5 : old > 0 && recurrenceSuffices(parts, inverse)) {
        panels.add(panel);
        return coefficients;
      }
    }
    return null;
  }

  private boolean recurrenceSuffices(double[][] parts, double[][] inverse) {
    return !loss.isTooLarge(
        longest(parts, parts[0].length), longest(parts, VECTORS), longest(inverse, VECTORS));
  }

  /** The greatest length of a row's last entries, which is their norm to within √8. */
  private static double longest(double[][] rows, int entries) {
    double most = 0;
    for (double[] row : rows) {
      most =
          Math.max(
              most, Arrays.stream(row, row.length - entries, row.length).map(x -> x * x).sum());
    }
    return Math.sqrt(most);
  }

  /**
   * Turns the block's products with itself, the last of each row, into its coefficients along the
   * new orthonormal vectors. Returns the least share of its squared length that a vector keeps.
   */
  private static double factor(double[][] parts) {
    int known = parts[0].length - VECTORS;
    double least = 1;
    for (int j = 0; j < VECTORS; j++) {
      double length = parts[j][known + j];
      for (int k = 0; k <= j; k++) {
        double rest = parts[j][known + k];
        for (int i = 0; i < known + k; i++) {
          rest -= parts[j][i] * parts[k][i];
        }
        parts[j][known + k] = k < j ? rest / parts[k][known + k] : Math.sqrt(rest);
        least = k < j ? least : Math.min(least, rest / length);
      }
      Arrays.fill(parts[j], known + j + 1, known + VECTORS, 0);
    }
    return least;
  }

  /** The new orthonormal vectors, as combinations of the known ones and the block. */
  private static double[][] inverse(double[][] parts) {
    int known = parts[0].length - VECTORS;
    double[][] rows = new double[VECTORS][known + VECTORS];
    for (int j = 0; j < VECTORS; j++) {
      for (int i = 0; i < known; i++) {
        rows[j][i] = -parts[j][i];
      }
      rows[j][known + j] = 1;
      for (int k = 0; k < j; k++) {
        Blas.add(rows[j], -parts[j][known + k], rows[k]);
      }
      Blas.scale(rows[j], 1 / parts[j][known + j]);
    }
    return rows;
  }
}
