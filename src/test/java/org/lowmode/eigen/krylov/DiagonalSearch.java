package org.lowmode.eigen.krylov;

import static org.lowmode.base.Numbers.ROUNDOFF;
import static org.lowmode.kernel.BlockKernel.VECTORS;

import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.lowmode.base.Resources;
import org.lowmode.kernel.Blas;

/** A diagonal operator, whose eigenpairs are plain to see, and a goal for it. */
final class DiagonalSearch implements SelfAdjointOperator, IterationGoal {
  private static final int MOST_STEPS = 3000;

  final double[] values;
  double noise;
  double earlyTolerance = ROUNDOFF;
  double loss;
  int steps;
  private final SearchSpace space;
  private final SplittableRandom random = new SplittableRandom(1);

  DiagonalSearch(int size, IntToDoubleFunction value) {
    values = IntStream.range(0, size).mapToDouble(value).toArray();
    space = new SearchSpace(size, KnownSubspace.NONE, InnerProduct.EUCLIDEAN, Resources.of(1));
  }

  /** The length of C x − θ x. */
  double residual(Pair pair) {
    double[] rest = pair.vector().clone();
    Blas.weigh(rest, values);
    Blas.add(rest, -pair.value(), pair.vector());
    return Math.sqrt(space.dot(rest, rest));
  }

  @Override
  public SearchSpace space() {
    return space;
  }

  @Override
  public double[] apply(double[] x) {
    steps++;
    double[] image = space.copy(x);
    for (int i = 0; i < x.length; i++) {
      image[i] *= values[i] * (1 + noise * random.nextDouble(-1, 1));
    }
    return image;
  }

  @Override
  public void applyToPanel(double[] panel) {
    steps += VECTORS;
    for (int p = 0; p < panel.length; p++) {
      panel[p] *= values[p / VECTORS];
    }
  }

  @Override
  public int wanted() {
    return 1;
  }

  @Override
  public double tolerance(boolean gapFollows) {
    return gapFollows ? earlyTolerance : ROUNDOFF;
  }

  @Override
  public double lossOfOrthogonality() {
    return loss;
  }

  @Override
  public boolean outOfSteps() {
    return steps >= MOST_STEPS;
  }

  @Override
  public void reserve(int vectors) {}

  @Override
  public double noise(double value) {
    return noise;
  }

  @Override
  public boolean wantsNewShift(double[] ritzValues, boolean slow) {
    return false;
  }
}
