package org.lowmode.eigen;

import static org.lowmode.base.Numbers.ROUNDOFF;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.lowmode.eigen.Pass.End;
import org.lowmode.eigen.Pass.Outcome;
import org.lowmode.eigen.Pass.Pair;
import org.lowmode.ldu.Dense;

/**
 * Inverse iteration, X ← C X, on as many vectors as are wanted. One vector cannot tell close
 * eigenvalues apart, so the block widens whenever progress is poor. It stops when rounding keeps
 * the residuals from falling, which needs no tolerance tied to n.
 */
final class SubspaceIteration {
  private static final int SWEEPS_PER_WIDTH = 40;
  private static final int WIDEST = 128;

  private final Pass pass;
  private double[][] block = new double[0][];
  private double[][] images = new double[0][];

  private SubspaceIteration(Pass pass) {
    this.pass = pass;
  }

  static Outcome run(Pass pass) {
    return new SubspaceIteration(pass).iterate();
  }

  private Outcome iterate() {
    widen(pass.wanted() + pass.wanted() / 2);
    double best = Double.POSITIVE_INFINITY;
    int stalls = 0;
    for (int sweep = 1; ; sweep++) {
      RitzValues ritz = sweep();
      double[] values = ritz.values();
      int wanted = Math.min(pass.wanted(), Math.max(1, ritz.countFrom(values[0] / Pass.RANGE)));
      double worst = 0;
      for (int i = 0; i < wanted; i++) {
        worst = Math.max(worst, residual(i, values[i]) / Math.max(values[i], values[0] / 8));
      }
      stalls = worst < best ? 0 : stalls + 1;
      best = Math.min(best, worst);
      boolean settled = !(worst > 4 * ROUNDOFF) || (stalls >= 2 && worst <= pass.noise(values[0]));
      boolean slow = sweep % SWEEPS_PER_WIDTH == 0;
      if ((settled || sweep > 3) && pass.steer(values, slow && !settled)) {
        return new Outcome(End.STEERED, List.of());
      }
      if (settled || pass.outOfSteps()) {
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
  private RitzValues sweep() {
    int width = block.length;
    double[][] projection = new double[width][width];
    images = new double[width][];
    for (int i = 0; i < width; i++) {
      images[i] = pass.apply(block[i]);
      pass.space().project(images[i]);
      Dense.dots(block, i + 1, images[i], projection[i], pass.resources());
    }
    RitzValues ritz = RitzValues.of(projection, width);
    Dense.combine(block, width, ritz.vectors(), block, pass.resources());
    Dense.combine(images, width, ritz.vectors(), images, pass.resources());
    return ritz;
  }

  private double residual(int index, double value) {
    double sum = 0;
    for (int p = 0; p < pass.size(); p++) {
      double difference = images[index][p] - value * block[index][p];
      sum += difference * difference;
    }
    return Math.sqrt(sum);
  }

  private void advance() {
    pass.space().release(block, 0, block.length);
    block = images;
    for (int i = 0; i < block.length; i++) {
      double length = pass.space().orthogonalize(block[i], block, i, new double[i]);
      if (length > 0) {
        Vectors.scale(block[i], 1 / length);
      } else {
        block[i] = pass.space().randomUnit(block, i);
      }
    }
  }

  private void widen(int target) {
    int old = block.length;
    int width = Math.min(Math.min(target, WIDEST), pass.space().dimension());
    pass.reserve(2 * width);
    block = Arrays.copyOf(block, width);
    for (int i = old; i < width; i++) {
      block[i] = pass.space().randomUnit(block, i);
    }
  }
}
