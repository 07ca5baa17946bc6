package org.lowmode.eigen.pencil;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.lowmode.base.Numbers.ROUNDOFF;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.numbers.core.DD;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lowmode.base.Resources;
import org.lowmode.eigen.Method;
import org.lowmode.eigen.Mode;
import org.lowmode.eigen.Request;
import org.lowmode.matrix.Pencil;
import org.lowmode.matrix.PreciseBuilder;

/** Pencils large enough for block Lanczos, which may then stand in for the count by inertia. */
class BlockPencilTest {
  /** The closed form's own roundings: a sine of a rounded angle, its square, a quotient, a sum. */
  private static final double REFERENCE_ERROR = 12 * ROUNDOFF;

  /** Equal membranes of square bilinear elements, scaled to whole entries. */
  private record Membranes(int columns, int rows, int copies, boolean free) {
    private int nodes(int cells) {
      return free ? cells + 1 : cells - 1;
    }

    /** Negative for a node that is held. */
    private int unknown(int copy, int x, int y) {
      int held = free ? 0 : 1;
      return Math.min(x, y) < held || x > columns - held || y > rows - held
          ? -1
          : (copy * nodes(rows) + y - held) * nodes(columns) + x - held;
    }

    Pencil pencil() {
      int size = copies * nodes(columns) * nodes(rows);
      PreciseBuilder stiffness = new PreciseBuilder(size);
      PreciseBuilder mass = new PreciseBuilder(size);
      // By the axes along which two corners differ: none, x, y, both.
      int[] k = {4, -1, -1, -2};
      int[] m = {4, 2, 2, 1};
      for (int cell = 0; cell < copies * columns * rows; cell++) {
        int copy = cell / (columns * rows);
        int x = cell % columns;
        int y = cell / columns % rows;
        for (int p = 0; p < 4; p++) {
          for (int q = 0; q <= p; q++) {
            int i = unknown(copy, x + p % 2, y + p / 2);
            int j = unknown(copy, x + q % 2, y + q / 2);
            if (i >= 0 && j >= 0) {
              stiffness.add(i, j, DD.of(k[p ^ q]));
              mass.add(i, j, DD.of(m[p ^ q]));
            }
          }
        }
      }
      return new Pencil(stiffness.build(null), mass.build(null));
    }

    private DoubleStream alongAxis(int cells) {
      return IntStream.range(0, nodes(cells))
          .mapToDouble(j -> Math.pow(Math.sin((free ? j : j + 1) * Math.PI / (2 * cells)), 2))
          .map(s -> 2 * s / (3 - 2 * s));
    }

    double[] eigenvalues() {
      return alongAxis(columns)
          .flatMap(x -> alongAxis(rows).map(y -> x + y))
          .flatMap(value -> DoubleStream.generate(() -> value).limit(copies))
          .sorted()
          .toArray();
    }
  }

  private static List<Mode> lowest(Pencil pencil, int k, int threads) {
    return PencilSolver.accurate(pencil, new Request(k, Method.AUTO, true, Resources.of(threads)))
        .modes();
  }

  @ParameterizedTest
  @CsvSource({
    // Simple values, double ones with k inside a pair, and more than one slice.
    "61, 43, 1, false, 12",
    "50, 50, 1, false, 9",
    "61, 43, 1, false, 55",
    // As many copies as a block can vouch for, as it can hold, and more.
    "25, 19, 6, false, 8",
    "25, 19, 8, false, 10",
    "25, 19, 11, false, 13",
    // Zeros, alone and before other modes.
    "25, 19, 6, true, 6",
    "25, 19, 6, true, 14",
    "25, 19, 9, true, 12",
    // A crowd, and a condition number that makes each solve need refinement.
    "1500, 3, 1, false, 10",
    "9000, 1, 1, true, 10"
  })
  void noModeIsMissedAndEveryDigitIsRight(int columns, int rows, int copies, boolean free, int k) {
    Membranes membranes = new Membranes(columns, rows, copies, free);
    double[] expected = membranes.eigenvalues();
    List<Mode> modes = lowest(membranes.pencil(), k, 1);
    assertThat(modes).hasSize(k).allMatch(Mode::converged);
    for (int i = 0; i < k; i++) {
      // The promise is 1e-14.
      double error = Math.min(modes.get(i).errorEstimate(), 90 * ROUNDOFF) + REFERENCE_ERROR;
      assertThat(modes.get(i).real())
          .as("%s", modes.get(i))
          .isCloseTo(expected[i], within(error * expected[i]));
    }
  }

  @Test
  void threadsDoNotChangeABit() {
    Pencil pencil = new Membranes(90, 70, 1, false).pencil();
    assertThat(lowest(pencil, 12, 2))
        .usingRecursiveComparison()
        .withEqualsForType(Double::equals, Double.class)
        .isEqualTo(lowest(pencil, 12, 1));
  }
}
