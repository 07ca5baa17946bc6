package org.lowmode.eigen.krylov;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.lowmode.base.Numbers.ROUNDOFF;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lowmode.eigen.krylov.IterationGoal.End;
import org.lowmode.eigen.krylov.IterationGoal.Outcome;
import org.lowmode.eigen.krylov.IterationGoal.Pair;

/** The largest eigenvalue is 1 throughout. */
class PlainLanczosTest {
  private static final int SIZE = 3000;

  /** A few roundoffs from each of up to 30 steps, which add up as a random walk does. */
  private static final double ROUNDING = 32 * ROUNDOFF;

  private static void assertFindsOne(DiagonalSearch search) {
    Outcome outcome = PlainLanczos.run(search, search);
    assertThat(outcome.end()).isEqualTo(End.CONVERGED);
    Pair pair = outcome.pairs().get(0);
    double error = ROUNDING + search.noise;
    assertThat(pair.value()).isCloseTo(1, within(error));
    assertThat(search.residual(pair)).isLessThan(2 * error);
    assertThat(search.space().dot(pair.vector(), pair.vector())).isCloseTo(1, within(ROUNDING));
  }

  /** From a spectrum that overfills the basis to one that is over in two steps. */
  @ParameterizedTest
  @ValueSource(doubles = {0.05, 0.2, 2.0 / 3, 1, 2, 4, 20, 60})
  void theResidualFallsToTheRoundoff(double decay) {
    assertFindsOne(new DiagonalSearch(SIZE, i -> Math.pow(i + 1, -decay)));
  }

  /** While a cluster is resolved, the values below it converge and spoil the orthogonality. */
  @ParameterizedTest
  @CsvSource({"2, 0", "2, 1e-14", "2, 1e-11", "2, 1e-7", "3, 1e-9", "6, 1e-4", "40, 1e-3"})
  void aClusterGivesItsLargestValueAndNoBlend(int members, double spacing) {
    assertFindsOne(
        new DiagonalSearch(
            SIZE, i -> i < members ? 1 - i * spacing : Math.pow(i - members + 2, -2)));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-15, 1e-14, 1e-12, 1e-10})
  void aNoisyOperatorGivesWhatItCan(double noise) {
    DiagonalSearch search = new DiagonalSearch(SIZE, i -> 1.0 / (i + 1));
    search.noise = noise;
    assertFindsOne(search);
  }

  @Test
  void aMultipleOfTheIdentityEndsAtOnce() {
    DiagonalSearch search = new DiagonalSearch(SIZE, i -> 1);
    assertFindsOne(search);
    assertThat(search.steps).isLessThanOrEqualTo(2);
  }
}
