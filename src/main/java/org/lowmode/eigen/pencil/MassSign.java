package org.lowmode.eigen.pencil;

import static org.lowmode.base.Numbers.ROUNDOFF;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.lowmode.base.Resources;
import org.lowmode.kernel.Blas;
import org.lowmode.ldu.BreakdownException;
import org.lowmode.ldu.symmetric.SymmetricAnalysis;
import org.lowmode.matrix.AssembledMatrix;
import org.lowmode.matrix.OffDiagonal;
import org.lowmode.matrix.Pencil;

/** Tells a semidefinite mass from an indefinite one. */
final class MassSign {
  /**
   * Chosen: this many roundoffs of the diagonal let Cholesky through a mass that is exactly
   * singular.
   */
  private static final double SINGULAR_SLACK = 256 * ROUNDOFF;

  /** The chance that a random start has too little of an eigenvector to show it. */
  private static final double MISS_CHANCE = 1e-6;

  /**
   * Enough for a scaled condition number of 200. A consistent mass has some tens, whatever its
   * mesh.
   */
  private static final int MOST_STEPS = 150;

  private static final long SEED = 0x6d617373L;

  private MassSign() {}

  static boolean isIndefinite(Pencil pencil, Resources resources) {
    double[] slack = pencil.massSlack();
    if (slack == null) {
      return false;
    }
    OffDiagonal off = pencil.mass().offDiagonal();
    double[] diagonal = new double[slack.length];
    boolean dominant = true;
    for (int i = 0; i < diagonal.length; i++) {
      double own = pencil.mass().diagonal()[i];
      double others = off.absoluteSum(i);
      diagonal[i] = own + slack[i] + SINGULAR_SLACK * Math.abs(own);
      if (diagonal[i] == 0 && others == 0) {
        diagonal[i] = 1; // A row without mass takes no part.
      }
      dominant &= diagonal[i] >= others;
    }
    AssembledMatrix raised = new AssembledMatrix(off, diagonal);
    if (dominant || conjugateGradientsConverge(raised, resources)) {
      return false;
    }
    try {
      SymmetricAnalysis.of(off, resources).cholesky(raised, resources);
      return false;
    } catch (BreakdownException e) {
      return true;
    }
  }

  /**
   * A quick proof of definiteness. While every curvature is positive, the residual of conjugate
   * gradients keeps at least the start's part along each eigenvector with a negative value. A
   * random start is unlikely to have as little as is then left.
   */
  private static boolean conjugateGradientsConverge(AssembledMatrix matrix, Resources resources) {
    int n = matrix.size();
    double[] scale = Arrays.stream(matrix.diagonal()).map(entry -> 1 / Math.sqrt(entry)).toArray();
    double[] residual = new SplittableRandom(SEED).doubles(n, -1, 1).toArray();
    double[] direction = residual.clone();
    double[] scaled = new double[n];
    double[] image = new double[n];
    double squared = Blas.dot(residual, residual, resources);
    for (int step = 0; step < MOST_STEPS && squared > MISS_CHANCE * MISS_CHANCE; step++) {
      resources.checkpoint();
      Arrays.setAll(scaled, i -> scale[i] * direction[i]);
      for (int i = 0; i < n; i++) {
        image[i] = scale[i] * matrix.plainRowTimes(i, scaled);
      }
      double curvature = Blas.dot(direction, image, resources);
      if (!(curvature > 0)) {
        return false;
      }
      Blas.add(residual, -squared / curvature, image);
      double next = Blas.dot(residual, residual, resources);
      Blas.scale(direction, next / squared);
      Blas.add(direction, 1, residual);
      squared = next;
    }
    return squared <= MISS_CHANCE * MISS_CHANCE;
  }
}
