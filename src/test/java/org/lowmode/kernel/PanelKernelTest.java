package org.lowmode.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lowmode.kernel.BlockKernel.VECTORS;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PanelKernelTest {
  private static final int ROWS = 23;

  private final SplittableRandom random = new SplittableRandom(7);

  private double[] numbers(int count) {
    return random.doubles(count, -1, 1).toArray();
  }

  private void assertSameBits(List<BiConsumer<PanelKernel, double[]>> operations) {
    for (BiConsumer<PanelKernel, double[]> operation : operations) {
      double[] before = numbers(ROWS * VECTORS);
      double[][] after = Stream.generate(before::clone).limit(2).toArray(double[][]::new);
      operation.accept(ScalarPanelKernel.INSTANCE, after[0]);
      operation.accept(Kernels.fastestPanel(), after[1]);
      assertThat(after[1]).isEqualTo(after[0]).isNotEqualTo(before);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, Kernel.GROUP})
  void bothKernelsUpdateTheSameRowsToTheSameBits(int count) {
    double[] columns = numbers(100);
    int[] rows = {0, 19, 14, 17, 22, 15};
    assertSameBits(
        List.of(
            (kernel, work) -> kernel.scatter(count, 5, columns, 3, 6, rows, 1, work, 2),
            (kernel, work) -> kernel.gather(count, 5, columns, 3, 6, rows, 1, work, 2)));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, Kernel.GROUP})
  void bothKernelsSubstituteToTheSameBits(int count) {
    double[] triangle = numbers(100);
    assertSameBits(
        List.of(
            (kernel, work) -> kernel.forward(count, triangle, 3, work, 2),
            (kernel, work) -> kernel.backward(count, triangle, 3, work, 2)));
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 5, ROWS})
  void bothKernelsMultiplyToTheSameBits(int to) {
    double[] a = numbers(ROWS * VECTORS);
    double[] x = numbers(ROWS * VECTORS);
    double[] divisors = numbers(to);
    SparseRows sparse = PanelsTest.sparse(ROWS, random);
    assertSameBits(
        List.of(
            (kernel, sums) -> kernel.dotRows(a, x, 3, to, sums),
            (kernel, y) -> kernel.combineRows(a, x, 3, to, y),
            (kernel, y) -> kernel.divideRows(y, divisors),
            (kernel, y) -> kernel.multiplyRows(sparse, false, 3, to, x, y),
            (kernel, y) -> kernel.multiplyRows(sparse, true, 3, to, x, y)));
  }
}
