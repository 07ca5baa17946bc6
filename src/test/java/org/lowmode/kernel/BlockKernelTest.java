package org.lowmode.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.lowmode.base.Numbers.ROUNDOFF;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.apache.commons.numbers.core.Sum;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lowmode.base.Resources;

class BlockKernelTest {
  private final SplittableRandom random = new SplittableRandom(5);

  private double[][] vectors(int count, int length) {
    return Stream.generate(() -> random.doubles(length, -1, 1).toArray())
        .limit(count)
        .toArray(double[][]::new);
  }

  private static List<double[]> results(BlockKernel kernel, double[][] data) {
    double[] dots = new double[128];
    kernel.dotTile(data, Arrays.copyOfRange(data, 1, 5), 8, 72, dots);
    double[][] combined = new double[4][64];
    kernel.combineTile(data, data[4], 8, 72, combined);
    return List.of(dots, combined[0], combined[3]);
  }

  @Test
  void bothKernelsGiveTheSameBits() {
    double[][] data = vectors(5, 100);
    assertThat(results(Kernels.fastestBlock(), data))
        .containsExactlyElementsOf(results(ScalarBlockKernel.INSTANCE, data));
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 520, 9001})
  void blockOperationsAgreeWithThoseOnOneVector(int length) {
    double[][] basis = vectors(7, length);
    double[][] block = vectors(5, length);
    double[][] gram = BlockBlas.gram(basis, 6, block, Resources.of(2));
    for (int j = 0; j < 5; j++) {
      for (int i = 0; i < 6; i++) {
        // No running sum takes more than 64 + 16 terms, each at most 1.
        assertThat(gram[j][i])
            .isCloseTo(
                Sum.ofProducts(basis[i], block[j]).getAsDouble(), within(80 * ROUNDOFF * length));
      }
    }
    double[][] expected = new double[5][length];
    Blas.combine(basis, 6, gram, expected, Resources.of(1));
    BlockBlas.combine(basis, 6, gram, block, Resources.of(2));
    assertThat(block).isDeepEqualTo(expected);
  }
}
