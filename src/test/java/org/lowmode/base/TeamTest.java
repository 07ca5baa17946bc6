package org.lowmode.base;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TeamTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 7})
  void nestedLoopsVisitEachIndexOnce(int threads) {
    int[] visits = new int[40 * 50];
    Team.forEach(threads, 40, i -> Team.forEach(threads, 50, j -> visits[50 * i + j]++));
    assertThat(visits).containsOnly(1);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aFailureOnAnyThreadReachesTheCallerAsItWasThrown(int threads) {
    TooLargeException failure = new TooLargeException(2, 1);
    assertThatThrownBy(
            () ->
                Team.run(
                    threads,
                    () -> {
                      throw failure;
                    }))
        .isSameAs(failure);
    assertThatThrownBy(
            () ->
                Team.forEach(
                    threads,
                    100,
                    i -> {
                      if (i >= 7) {
                        throw i == 7 ? failure : new IllegalStateException();
                      }
                    }))
        .isSameAs(failure);
  }
}
