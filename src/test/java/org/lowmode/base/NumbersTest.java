package org.lowmode.base;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NumbersTest {
  /** JDK 17 prints 2e23 as 1.9999999999999998E23. */
  @ParameterizedTest
  @ValueSource(
      strings = {"0", "-0", "3", "0.1", "0.0001", "1e-5", "-1.5e-8", "1e15", "1e23", "2e23"})
  void keepsTheShortSpelling(String text) {
    assertThat(Numbers.text(Double.parseDouble(text))).isEqualTo(text);
  }

  @Test
  void everyDoubleReadsBack() {
    Random random = new Random(3);
    for (int i = 0; i < 5000; i++) {
      Double value = Double.longBitsToDouble(random.nextLong() >> (i % 20));
      assertThat(Double.valueOf(Numbers.text(value))).isEqualTo(value);
    }
  }
}
