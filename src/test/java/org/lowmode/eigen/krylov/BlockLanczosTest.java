package org.lowmode.eigen.krylov;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.lowmode.base.Numbers.ROUNDOFF;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lowmode.eigen.krylov.IterationGoal.Pair;

/** Runs that may leave some blocks without reorthogonalization. */
class BlockLanczosTest {
  private static final int SIZE = 3000;
  private static final double TOLERANCE = 1e-10;
  private static final double LOSS = 1e-12;

  /** The loss is predicted from two norms, each of which may be short by √8. */
  private static final double MOST_LOSS = 8 * LOSS;

  /** The projected problem is solved to about its order in roundoffs of the largest value, 1. */
  private static double rounding(int wanted) {
    return BlockLanczos.basisSize(wanted) * ROUNDOFF;
  }

  private static DiagonalSearch search(double decay, int copies) {
    DiagonalSearch search =
        new DiagonalSearch(SIZE, i -> Math.pow(Math.floorDiv(i, copies) + 1, -decay));
    search.earlyTolerance = TOLERANCE;
    search.loss = LOSS;
    return search;
  }

  private static void assertOrthonormal(DiagonalSearch search, List<Pair> pairs, double loss) {
    for (Pair x : pairs) {
      for (Pair y : pairs) {
        assertThat(search.space().dot(x.vector(), y.vector()))
            .isCloseTo(x.equals(y) ? 1 : 0, within(loss));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"0.67, 1, 30", "0.67, 6, 30", "1, 1, 10", "1, 2, 48", "2, 1, 7", "4, 4, 8"})
  void theLossStaysWithinWhatWasAllowed(double decay, int copies, int wanted) {
    DiagonalSearch search = search(decay, copies);
    BlockLanczos.Result result = BlockLanczos.run(search, search, wanted, true);
    List<Pair> pairs = result.outcome().pairs();
    assertThat(pairs).hasSize(wanted);
    assertThat(result.clearAbove()).isBetween(search.values[wanted], search.values[wanted - 1]);
    assertOrthonormal(search, pairs, MOST_LOSS);
    for (int i = 0; i < wanted; i++) {
      // A Ritz value feels the loss in first order. Solvers measure their values anew.
      assertThat(pairs.get(i).value()).isCloseTo(search.values[i], within(rounding(wanted) + LOSS));
      assertThat(search.residual(pairs.get(i)))
          .isLessThan(4 * TOLERANCE * search.values[i] + MOST_LOSS);
    }
  }

  /** Seven copies leave too few start vectors to show that none is missing. */
  @Test
  void withoutAProofThePairsAreRightToTheRoundoff() {
    DiagonalSearch search = search(1, 7);
    BlockLanczos.Result result = BlockLanczos.run(search, search, 14, true);
    List<Pair> pairs = result.outcome().pairs();
    assertThat(result.clearAbove()).isInfinite();
    assertThat(pairs).hasSize(14).allMatch(pair -> search.residual(pair) < rounding(14));
    assertOrthonormal(search, pairs, rounding(14));
  }
}
