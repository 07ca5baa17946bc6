package org.lowmode.eigen.symmetric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.lowmode.base.Numbers.ROUNDOFF;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lowmode.base.Resources;
import org.lowmode.eigen.Interval;
import org.lowmode.eigen.Method;
import org.lowmode.eigen.Mode;
import org.lowmode.eigen.Request;
import org.lowmode.eigen.pencil.PencilSolver;
import org.lowmode.kernel.Blas;
import org.lowmode.matrix.DominantMatrix;
import org.lowmode.matrix.Mass;
import org.lowmode.matrix.MatrixBuilder;
import org.lowmode.matrix.Pencil;
import org.lowmode.solver.Eigenproblem;
import org.lowmode.solver.Solver;

/** Problems large enough for block Lanczos, whose eigenvalues have closed forms. */
class ManyModesTest {
  /** As for small problems, and a few roundoffs in the closed form. */
  private static final double EVERY_DIGIT = 32 * ROUNDOFF;

  /** Separate copies of a box of nodes with unit weights, held on all sides or on none. */
  private static DominantMatrix boxes(int[] sides, int copies, boolean held) {
    int each = sides[0] * sides[1] * sides[2];
    MatrixBuilder builder = new MatrixBuilder(each * copies);
    double[] v = new double[each * copies];
    for (int i = 0; i < v.length; i++) {
      for (int axis = 0, stride = 1; axis < 3 && sides[axis] > 1; stride *= sides[axis++]) {
        int at = i / stride % sides[axis];
        v[i] += held && (at == 0 || at == sides[axis] - 1) ? 1 : 0;
        if (at > 0) {
          builder.add(i, i - stride, -1);
          builder.add(i - stride, i, -1);
        }
      }
    }
    return new DominantMatrix(builder.build(), v);
  }

  private static double[] spectrum(int[] sides, int copies, boolean held) {
    double[] values = new double[sides[0] * sides[1] * sides[2] * copies];
    for (int i = 0; i < values.length; i++) {
      for (int axis = 0, stride = 1; axis < 3 && sides[axis] > 1; stride *= sides[axis++]) {
        int wave = i / stride % sides[axis];
        values[i] +=
            Math.pow(
                2
                    * Math.sin(
                        Math.PI
                            / 2
                            * (held
                                ? (wave + 1.0) / (sides[axis] + 1)
                                : (double) wave / sides[axis])),
                2);
      }
    }
    Arrays.sort(values);
    return values;
  }

  /**
   * Squares have double values and cubes sixfold ones. Five squares have ten, which is more than a
   * block can show.
   */
  @ParameterizedTest
  @CsvSource({
    "47, 47, 1, 1, true, 60, false",
    "50, 45, 1, 1, false, 18, false",
    "13, 13, 13, 1, true, 18, false",
    "21, 21, 1, 5, true, 19, false",
    "47, 46, 1, 1, true, 16, true"
  })
  void everyModeIsFoundWithEveryDigit(
      int nx, int ny, int nz, int copies, boolean held, int k, boolean shapes) {
    int[] sides = {nx, ny, nz};
    DominantMatrix matrix = boxes(sides, copies, held);
    assertThat(SymmetricSearch.blocksPay(matrix.size() - 1, SymmetricSearch.blockShare(k)))
        .isTrue();
    List<Mode> modes =
        SymmetricSolver.accurate(
                matrix, Mass.IDENTITY, new Request(k, Method.AUTO, shapes, Resources.of(1)))
            .modes();
    double[] exact = spectrum(sides, copies, held);
    for (int i = 0; i < k; i++) {
      Mode mode = modes.get(i);
      assertThat(mode.converged() && mode.errorEstimate() < 1e-13).as("%s", mode).isTrue();
      assertThat(mode.real())
          .isCloseTo(
              exact[i],
              within(Math.min(EVERY_DIGIT, mode.errorEstimate() + 6 * ROUNDOFF) * exact[i]));
      if (shapes) {
        double[] excess = matrix.times(mode.vector());
        Blas.add(excess, -mode.real(), mode.vector());
        // The matrix's norm is 8.
        assertThat(Blas.largest(excess) / Blas.largest(mode.vector()))
            .isLessThan(8 * mode.shapeError());
        assertThat(mode.shapeError()).isLessThan(1e-9);
      }
    }
  }

  @Test
  void veryManyModesComeInSlices() {
    int[] sides = {16, 16, 1};
    Eigenproblem free = new Eigenproblem.Dominant(boxes(sides, 1, false), Mass.IDENTITY);
    List<Mode> modes =
        Solver.ALDU.solve(free, new Request(160, Method.AUTO, false, Resources.of(1))).modes();
    double[] exact = spectrum(sides, 1, false);
    assertThat(modes).hasSize(160).allMatch(Mode::converged);
    assertThat(modes.get(159).number()).isEqualTo(160);
    for (int i = 0; i < modes.size(); i++) {
      assertThat(modes.get(i).real()).isCloseTo(exact[i], within(EVERY_DIGIT * exact[i]));
    }
  }

  @Test
  void aPencilAndARangeTakeBlocksToo() {
    int[] sides = {48, 47, 1};
    Pencil pencil = Pencil.of(boxes(sides, 1, true), Mass.IDENTITY);
    double[] exact = spectrum(sides, 1, true);
    Request lowest = new Request(12, Method.AUTO, false, Resources.of(1));
    for (Request request : List.of(lowest, lowest.withInterval(new Interval(1, 2)))) {
      assertThat(PencilSolver.accurate(pencil, request).modes())
          .hasSize(12)
          .allSatisfy(
              mode ->
                  assertThat(mode.real())
                      .isCloseTo(exact[mode.number() - 1], within(8 * ROUNDOFF * mode.real())));
    }
  }

  @Test
  void threadsDoNotChangeABit() {
    DominantMatrix matrix = boxes(new int[] {100, 90, 1}, 1, true);
    List<List<Double>> values =
        Stream.of(1, 2)
            .map(
                threads ->
                    SymmetricSolver.accurate(
                            matrix,
                            Mass.IDENTITY,
                            new Request(16, Method.AUTO, false, Resources.of(threads)))
                        .modes()
                        .stream()
                        .map(Mode::errorEstimate)
                        .toList())
            .toList();
    assertThat(values.get(1)).isEqualTo(values.get(0));
  }
}
