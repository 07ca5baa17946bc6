package org.lowmode.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.lowmode.base.Numbers.ROUNDOFF;
import static org.lowmode.kernel.BlockKernel.VECTORS;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.core.Sum;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lowmode.base.Resources;

class PanelsTest {
  /** The most terms in a row of {@link #sparse}, with the diagonal. */
  private static final int TERMS = 7;

  private final Resources resources = Resources.of(2);
  private final SplittableRandom random = new SplittableRandom(11);

  /** A random matrix with entries below 1, some of whose rows hold the diagonal alone. */
  static SparseRows sparse(int size, SplittableRandom random) {
    int[] start = new int[size + 1];
    Arrays.setAll(start, i -> i == 0 ? 0 : start[i - 1] + random.nextInt(TERMS));
    int count = start[size];
    return new SparseRows(
        start,
        random.ints(count, 0, size).toArray(),
        random.doubles(count, -1, 1).toArray(),
        random.doubles(count, -ROUNDOFF, ROUNDOFF).toArray(),
        random.doubles(size, -1, 1).toArray(),
        random.doubles(size, -ROUNDOFF, ROUNDOFF).toArray());
  }

  private double[][] vectors(int count, int length) {
    return Stream.generate(() -> random.doubles(length, -1, 1).toArray())
        .limit(count)
        .toArray(double[][]::new);
  }

  private double[][] panels(double[][] vectors) {
    return IntStream.iterate(0, first -> first < vectors.length, first -> first + VECTORS)
        .mapToObj(
            first -> Panels.interleave(vectors, first, Panels.of(vectors[0].length), resources))
        .toArray(double[][]::new);
  }

  private static BigDecimal exact(double high, double low) {
    return new BigDecimal(high).add(new BigDecimal(low));
  }

  private static BigDecimal rowTimes(SparseRows a, int row, double[] x) {
    BigDecimal sum = exact(a.diagonal()[row], a.diagonalLow()[row]).multiply(exact(x[row], 0));
    for (int p = a.start()[row]; p < a.start()[row + 1]; p++) {
      sum = sum.add(exact(a.value()[p], a.valueLow()[p]).multiply(exact(x[a.column()[p]], 0)));
    }
    return sum;
  }

  @Test
  void aPanelGivesItsVectorsBackAndPadsThemWithZeros() {
    double[][] vectors = vectors(11, 700);
    double[] panel = Panels.interleave(vectors, VECTORS, panels(vectors)[0], resources);
    double[][] back = vectors(VECTORS, 700);
    Panels.separate(panel, back, 0, resources);
    for (int v = 0; v < VECTORS; v++) {
      assertThat(back[v]).isEqualTo(v < 3 ? vectors[VECTORS + v] : new double[700]);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 520, 9001})
  void dotProductsAgreeWithCompensatedSumsOnAnyNumberOfThreads(int length) {
    double[][] basis = vectors(2 * VECTORS, length);
    double[][] block = vectors(VECTORS, length);
    double[][] gram = Panels.gram(panels(basis), panels(block)[0], resources);
    assertThat(Panels.gram(panels(basis), panels(block)[0], Resources.of(1))).isDeepEqualTo(gram);
    for (int j = 0; j < block.length; j++) {
      for (int i = 0; i < basis.length; i++) {
        // No running sum takes more than 256 + 8 terms, each at most 1.
        assertThat(gram[j][i])
            .isCloseTo(
                Sum.ofProducts(basis[i], block[j]).getAsDouble(), within(264 * ROUNDOFF * length));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 4200})
  void combinationsMayOverwriteTheirBasis(int length) {
    double[][] basis = vectors(3 * VECTORS, length);
    double[][] coefficients = vectors(11, basis.length);
    double[][] panels = panels(basis);
    Panels.combine(panels, coefficients, Arrays.copyOf(panels, 2), resources);
    double worst = 0;
    for (int r = 0; r < length; r++) {
      int row = r;
      double[] entries = Stream.of(basis).mapToDouble(x -> x[row]).toArray();
      for (int j = 0; j < 2 * VECTORS; j++) {
        double expected = j < 11 ? Sum.ofProducts(entries, coefficients[j]).getAsDouble() : 0;
        worst =
            Math.max(worst, Math.abs(panels[j / VECTORS][r * VECTORS + j % VECTORS] - expected));
      }
    }
    assertThat(worst).isLessThan(basis.length * basis.length * ROUNDOFF);
  }

  @Test
  void sparseProductsAgreeWithExactOnes() {
    int n = 2200;
    SparseRows a = sparse(n, random);
    SparseRows b = sparse(n, random);
    double[][] x = vectors(VECTORS, n);
    double[] panel = panels(x)[0];
    double[] plain = Panels.of(n);
    SparsePanels.times(a, -0.5, b, panel, plain, resources);
    double[][] precise = {Panels.of(n), Panels.of(n)};
    SparsePanels.timesPrecisely(
        a,
        panel,
        resources,
        (from, to, high, low) -> {
          System.arraycopy(high, 0, precise[0], from * VECTORS, (to - from) * VECTORS);
          System.arraycopy(low, 0, precise[1], from * VECTORS, (to - from) * VECTORS);
        });
    // At most two roundings for each of 2 TERMS terms, and no sum passes 1.5 TERMS.
    double bound = 6 * TERMS * TERMS * ROUNDOFF;
    for (int p = 0; p < panel.length; p += 3) {
      BigDecimal byA = rowTimes(a, p / VECTORS, x[p % VECTORS]);
      double byB = rowTimes(b, p / VECTORS, x[p % VECTORS]).doubleValue();
      assertThat(plain[p]).isCloseTo(byA.doubleValue() - byB / 2, within(bound));
      assertThat(exact(precise[0][p], precise[1][p]).subtract(byA).doubleValue())
          .isCloseTo(0, within(TERMS * bound * ROUNDOFF));
    }
  }

  @Test
  void bothKernelsGiveTheSameProductInDoubleDouble() {
    SparseRows a = sparse(50, random);
    double[] panel = panels(vectors(VECTORS, 50))[0];
    double[][] scalar = {Panels.of(50), Panels.of(50)};
    double[][] vector = {Panels.of(50), Panels.of(50)};
    ScalarPreciseKernel.INSTANCE.multiplyRows(a, 3, 50, panel, scalar[0], scalar[1]);
    Kernels.fastestPrecise().multiplyRows(a, 3, 50, panel, vector[0], vector[1]);
    assertThat(vector).isDeepEqualTo(scalar);
  }

  @Test
  void magnitudeFormsAgreeWithCompensatedSums() {
    int n = 2200;
    SparseRows a = sparse(n, random);
    double[] panel = random.doubles(n * VECTORS).toArray();
    double[] forms = SparsePanels.magnitudeForms(a, panel, resources);
    for (int v = 0; v < VECTORS; v++) {
      Sum sum = Sum.create();
      for (int r = 0; r < n; r++) {
        double entry = panel[r * VECTORS + v];
        sum.addProduct(Math.abs(a.diagonal()[r]) * entry, entry);
        for (int p = a.start()[r]; p < a.start()[r + 1]; p++) {
          sum.addProduct(Math.abs(a.value()[p]) * entry, panel[a.column()[p] * VECTORS + v]);
        }
      }
      // Terms of one sign, each of which passes through fewer than n + TERMS roundings.
      assertThat(forms[v] / sum.getAsDouble()).isCloseTo(1, within((n + TERMS) * ROUNDOFF));
    }
  }
}
