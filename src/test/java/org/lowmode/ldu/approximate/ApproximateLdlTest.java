package org.lowmode.ldu.approximate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.lowmode.base.Numbers.ROUNDOFF;

import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lowmode.base.Resources;
import org.lowmode.base.TooLargeException;
import org.lowmode.eigen.preconditioned.RandomGraphs;
import org.lowmode.matrix.DominantMatrix;
import org.lowmode.matrix.Mass;
import org.lowmode.matrix.MatrixBuilder;
import org.lowmode.matrix.QuadraticForm;

class ApproximateLdlTest {
  private static ApproximateLdl factor(DominantMatrix matrix) {
    return ApproximateLdl.of(matrix, 0, Mass.IDENTITY, 0, Resources.of(1));
  }

  private static double[] solve(ApproximateLdl factor, double[] load, int lane) {
    double[] work = new double[ApproximateLdl.WIDTH * load.length];
    for (int i = 0; i < load.length; i++) {
      work[factor.place(i) + lane] = load[i];
    }
    factor.solve(work);
    double[] x = new double[load.length];
    Arrays.setAll(x, i -> work[factor.place(i) + lane]);
    return x;
  }

  /**
   * The clique of two neighbours is its own tree. One positive entry makes the last edges cancel.
   */
  @Test
  void aSignedRingIsFactoredExactly() {
    int n = 9;
    MatrixBuilder ring = new MatrixBuilder(n);
    for (int i = 0; i < n; i++) {
      ring.add(i, (i + 1) % n, i == 4 ? 2 : -1 - i);
      ring.add((i + 1) % n, i, i == 4 ? 2 : -1 - i);
    }
    DominantMatrix matrix = new DominantMatrix(ring.build(), new double[n]);
    double[] x = {3, -1, 4, 1, -5, 9, 2, -6, 5};
    for (int lane = 0; lane < ApproximateLdl.WIDTH; lane++) {
      // The condition number is near 100, and the entries reach 9.
      assertThat(solve(factor(matrix), matrix.times(x), lane))
          .containsExactly(x, within(1000 * ROUNDOFF));
    }
  }

  /** The first rounds of this graph fill several pages each. */
  @Test
  void threadsChangeNoBit() {
    DominantMatrix graph = RandomGraphs.powerLaw(20_000, 2, 1, () -> -1);
    double[] load = new Random(1).doubles(graph.size()).toArray();
    double[][] solutions =
        IntStream.of(1, 3)
            .mapToObj(
                threads ->
                    solve(
                        ApproximateLdl.of(graph, 1, Mass.IDENTITY, 0, Resources.of(threads)),
                        load,
                        0))
            .toArray(double[][]::new);
    assertThat(solutions[1]).isEqualTo(solutions[0]);
  }

  @Test
  void threadsTakeASecondCopyOnlyWhereThereIsRoom() {
    DominantMatrix graph = RandomGraphs.powerLaw(20_000, 2, 1, () -> -1);
    double[] load = new Random(1).doubles(graph.size()).toArray();
    ApproximateLdl alone = ApproximateLdl.of(graph, 1, Mass.IDENTITY, 0, Resources.of(1));
    Resources tight = new Resources(3, 8 * alone.bytes(), false, () -> false);
    ApproximateLdl single = ApproximateLdl.of(graph, 1, Mass.IDENTITY, 0, tight);
    assertThat(single.bytes()).isEqualTo(alone.bytes());
    assertThat(solve(single, load, 3)).isEqualTo(solve(alone, load, 3));
    assertThat(ApproximateLdl.of(graph, 1, Mass.IDENTITY, 0, Resources.of(3)).bytes())
        .isBetween(alone.bytes() + 1, 2 * alone.bytes());
  }

  /** Sampled edges leave a constant vector alone, so A 1 = v holds for the factor too. */
  @Test
  void aTinyDominanceKeepsEveryDigit() {
    DominantMatrix graph = RandomGraphs.powerLaw(2000, 3, 1, () -> -1);
    graph.dominance()[1234] = 1e-200;
    for (double entry : solve(factor(graph), graph.dominance(), 0)) {
      assertThat(entry).isCloseTo(1, within(200 * ROUNDOFF));
    }
  }

  /** The power method on (I − T A / 4) and on T A finds the two ends of the spectrum of T A. */
  @ParameterizedTest
  @CsvSource({"0, 0", "12, 0", "0, 0.3", "6, 0.01"})
  void theFactorIsSmallAndCloseToTheMatrixInEveryDirection(int decades, double positive) {
    SplittableRandom random = new SplittableRandom(decades);
    int n = 3000;
    DominantMatrix graph =
        RandomGraphs.powerLaw(
            n,
            3,
            2,
            () ->
                (random.nextDouble() < positive ? 1 : -1)
                    * Math.pow(10, decades * random.nextDouble()));
    graph.dominance()[0] = 1;
    ApproximateLdl factor = factor(graph);
    assertThat(factor.bytes()).isLessThan(3 * graph.offDiagonal().bytes());
    double largest = dominantValue(graph, factor, 0, random);
    double smallest = dominantValue(graph, factor, largest, random) + largest;
    assertThat(largest).isBetween(1.0, 8.0);
    assertThat(smallest).isBetween(1 / 8.0, 1.0);
  }

  private static double dominantValue(
      DominantMatrix matrix, ApproximateLdl factor, double shift, SplittableRandom random) {
    double[] x = random.doubles(matrix.size(), -1, 1).toArray();
    double growth = 0;
    for (int step = 0; step < 60; step++) {
      double scale = 1 / Math.sqrt(QuadraticForm.of(matrix, x).value());
      double[] image = solve(factor, matrix.times(x), 0);
      Arrays.setAll(x, i -> scale * (image[i] - shift * x[i]));
      growth = Math.sqrt(QuadraticForm.of(matrix, x).value());
    }
    return shift == 0 ? growth : -growth;
  }

  @Test
  void aFactorThatOutgrowsItsMemoryIsRefused() {
    DominantMatrix graph = RandomGraphs.powerLaw(5000, 3, 1, () -> -1);
    long work = ApproximateLdl.workBytes(graph.size(), graph.offDiagonal().column().length);
    Resources tight = new Resources(1, work + 100_000, false, () -> false);
    assertThatThrownBy(() -> ApproximateLdl.of(graph, 1, Mass.IDENTITY, 0, tight))
        .isInstanceOf(TooLargeException.class);
  }
}
