package org.lowmode.eigen.krylov;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.lowmode.base.Numbers.ROUNDOFF;
import static org.lowmode.kernel.BlockKernel.VECTORS;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.apache.commons.numbers.core.Sum;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BandedProjectionTest {
  private static BandedProjection of(double[][] symmetric) {
    BandedProjection projection = new BandedProjection(symmetric.length);
    for (int j = 0; j < symmetric.length - VECTORS; j++) {
      projection.setColumn(j, symmetric[j]);
    }
    return projection;
  }

  /** A row meets about six rotations for each unknown, whose errors add up as a random walk. */
  private static double rounding(int order) {
    return 8 * Math.sqrt(6.0 * order) * ROUNDOFF;
  }

  private static double dot(double[] row, double[] vector) {
    return Sum.ofProducts(Arrays.copyOf(row, vector.length), vector).getAsDouble();
  }

  /** Eight second differences, interleaved. */
  @Test
  void repeatedValuesMatchTheirClosedForm() {
    int blocks = 12;
    double[][] matrix = new double[(blocks + 1) * VECTORS][(blocks + 1) * VECTORS];
    for (int j = 0; j < blocks * VECTORS; j++) {
      matrix[j][j] = 0.5;
      matrix[j][j + VECTORS] = 0.25;
    }
    double[] values = of(matrix).solve(blocks * VECTORS);
    assertThat(values).hasSize(blocks * VECTORS);
    for (int i = 0; i < values.length; i++) {
      double cosine = Math.cos(Math.PI * (Math.floorDiv(i, VECTORS) + 1) / (2 * (blocks + 1)));
      assertThat(values[i]).isCloseTo(cosine * cosine, within(rounding(values.length)));
    }
  }

  /** The entries keep the norm below 1. The last case has subnormal ones off its diagonal. */
  @ParameterizedTest
  @CsvSource({"8, 1, 1", "16, 1, 1", "120, 1, 1", "200, 0.9, 1", "64, 1, 1e-9", "40, 1, 1e-318"})
  void thePairsOfARandomBandAreOrthonormalAndHaveNoResidual(
      int order, double decay, double coupling) {
    SplittableRandom random = new SplittableRandom(order);
    double[][] matrix = new double[order + VECTORS][order + VECTORS];
    for (int j = 0; j < order; j++) {
      for (int i = j; i <= j + VECTORS; i++) {
        double size = Math.pow(decay, j) / (2 * VECTORS + 1) * (i == j ? 1 : coupling);
        matrix[i][j] = size * random.nextDouble(-1, 1);
        matrix[j][i] = matrix[i][j];
      }
    }
    BandedProjection projection = of(matrix);
    projection.solve(VECTORS);
    double[] values = projection.solve(order);
    double[][] vectors = projection.vectors(order);
    double[][] starts = projection.starts();
    double[][] residuals = projection.residuals();
    assertThat(Arrays.stream(values).map(value -> -value).toArray()).isSorted();
    for (int j = 0; j < order; j++) {
      double[] vector = vectors[j];
      assertThat(starts[j])
          .containsExactly(Arrays.copyOf(vector, VECTORS), within(rounding(order)));
      for (int i = 0; i < order + VECTORS; i++) {
        double expected = i < order ? values[j] * vector[i] : residuals[j][i - order];
        assertThat(dot(matrix[i], vector)).isCloseTo(expected, within(rounding(order)));
      }
      for (int i = 0; i <= j; i++) {
        assertThat(dot(vectors[i], vector)).isCloseTo(i == j ? 1 : 0, within(rounding(order)));
      }
    }
  }
}
