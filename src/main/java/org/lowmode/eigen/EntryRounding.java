package org.lowmode.eigen;

import org.lowmode.base.Resources;
import org.lowmode.ldu.Dense;

/**
 * How far the eigenvalues of a factored matrix can lie from those of the matrix that was meant,
 * when the two differ by no more than a diagonal Δ in the sense of quadratic forms.
 *
 * <p>The first-order answer zᵀΔ z can be blind. Rounding may pin a stiff region that ought to move
 * freely; the computed mode then avoids that region, and looks accurate. So the bound from below
 * looks at the whole space that is left: there the true energy is at least 1 − η times the computed
 * one, with η the largest eigenvalue of Δ^(1/2) C Δ^(1/2), and by the minimax theorem so is the
 * next eigenvalue. The bound from above looks at the modes so far.
 */
final class EntryRounding {
  private static final int POWER_STEPS = 5;

  private final Complement space;
  private final Resources resources;
  private double largestRise;

  EntryRounding(Complement space, Resources resources) {
    this.space = space;
    this.resources = resources;
  }

  /** The absolute bound for the next mode, with unit vector z and the given eigenvalue. */
  double bound(SymmetricInverse inverse, double[] delta, double[] z, double eigenvalue) {
    double[] weighted = z.clone();
    Vectors.weigh(weighted, delta);
    largestRise = Math.max(largestRise, Dense.dot(z, weighted, resources));
    double anywhere = Vectors.largest(delta);
    if (anywhere <= 4 * largestRise) {
      return anywhere;
    }
    // The power method approaches η from below, hence the factor.
    return Math.min(anywhere, Math.max(largestRise, 2 * fall(inverse, delta, eigenvalue)));
  }

  /** η times the eigenvalue. */
  private double fall(SymmetricInverse inverse, double[] delta, double eigenvalue) {
    double[] root = Vectors.squareRoots(delta);
    double[] x = space.randomUnit(new double[0][], 0);
    double growth = 0;
    for (int step = 0; step < POWER_STEPS; step++) {
      Vectors.weigh(x, root);
      double scale = Vectors.unitScale(x);
      Vectors.scale(x, scale);
      space.project(x);
      inverse.apply(x, eigenvalue);
      space.project(x);
      Vectors.weigh(x, root);
      double again = Vectors.unitScale(x);
      Vectors.scale(x, again);
      double length = Math.sqrt(Dense.dot(x, x, resources));
      if (length == 0) {
        break;
      }
      growth = length / scale / again;
      Vectors.scale(x, 1 / length);
    }
    return growth;
  }
}
