package org.lowmode.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lowmode.base.BadInputException;

class FormulasTest {
  private static final Map<String, Double> PARAMS = Map.of("a", -2.0, "Temp", 0.25);

  private static Formula parse(String text) {
    return Formulas.parse(text, PARAMS);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      textBlock =
          """
          -x^2 @ -9
          2^3^2 @ 512
          2**-1 * 4 @ 2
          a^2 @ 4
          1 - 2 - 3 @ -4
          24/4/2 @ 3
          x² + y³ − 2×z @ 120
          10⁻³ @ 0.001
          10^-30 @ 1e-30
          10^23 @ 1e23
          1D-2 @ 0.01
          TEMP * 4 @ 1
          2 < x < 4 @ 1
          4 < x < 9 @ 0
          not x < 1 and y > 9 or z == 7 @ 1
          NOT (x ≤ 3) @ 0
          (x > 1) & (y > 9) @ 0
          if(x > 0, 1, log(-1)) @ 1
          if(x < 0 and sqrt(-x), 1/0, 2) @ 2
          max(1, x, y) + min(z, 0) @ 5
          mod(-0.25, 1) @ 0.75
          log2(2^29) @ 29
          cos(π) @ -1
          """)
  void evaluatesExactly(String text, double expected) {
    assertThat(parse(text).at(3, 5, 7)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "asinh(1), 0.88137358701954302523",
    "asinh(-1e-20), -1e-20",
    "asinh(1e300), 691.46867507877365051",
    "acosh(2), 1.3169578969248167086",
    "atanh(0.5), 0.5493061443340548457",
    "sech(1), 0.64805427366388539957",
    "log2(3), 1.5849625007211561815"
  })
  void composedFunctionsKeepTheirDigits(String text, double expected) {
    assertThat(parse(text).at(0, 0, 0)).isCloseTo(expected, within(2 * Math.ulp(expected)));
  }

  @Test
  void spellingDoesNotChangeTheText() {
    Formula formula = parse(" A*( 1.0+SIN( (2×π)*X ) )**2.00");
    assertThat(formula.template()).isEqualTo("a*(1 + sin(2*pi*x))^2");
    assertThat(formula.text()).isEqualTo("-2*(1 + sin(2*pi*x))^2");
    assertThat(formula.parameters()).isEqualTo(Map.of("a", -2.0));
    assertThat(formula.uses(0)).isTrue();
    assertThat(formula.uses(1)).isFalse();
    assertThat(parse("2^3").text()).isEqualTo("8");
    assertThat(parse("a^temp").text()).isEqualTo("(-2)^0.25");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '"',
      textBlock =
          """
          1 + tmp @ column 5: unknown name 'tmp'; did you mean 'Temp'?
          sqr(x) @ did you mean 'sqrt'?
          2x @ column 2: expected an operator but found 'x'; write * for a product
          a(1 + x) @ write * for a product
          1,5 @ decimal comma
          sin(0,5) @ decimal comma
          (1 + x @ ends where ')'
          if(x, 1) @ takes 3 arguments, not 2
          e^x @ exp(...)
          1/0 @ not a finite number
          1e999*x @ outside the range
          1e-999 @ outside the range
          x % 2 @ mod(a, b)
          """)
  void namesTheMistake(String text, String message) {
    assertThatThrownBy(() -> parse(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void limitsStopRunawayFormulas() {
    String doubling = "0 < (".repeat(40) + "x" + ") < 1".repeat(40);
    for (String text :
        new String[] {
          "(".repeat(100_000),
          "-".repeat(100_000),
          "x+".repeat(100_000),
          "sin(".repeat(9999),
          doubling
        }) {
      assertThatThrownBy(() -> parse(text)).hasMessageContaining("limit");
    }
    Formula deepest =
        parse("x-(".repeat(Parser.MAX_DEPTH - 1) + "x" + ")".repeat(Parser.MAX_DEPTH - 1));
    assertThat(parse(deepest.text()).at(1, 0, 0)).isZero();
  }

  @Test
  void randomFormulasAgreeWithTheirTextAndAlongALine() {
    Random random = new Random(1);
    double[] x = random.doubles(600, -2, 2).toArray();
    double[] out = new double[x.length];
    for (int trial = 0; trial < 400; trial++) {
      Formula formula = parse("x*(" + randomText(random, 4) + ")");
      Formula reread = Formulas.parse(formula.text(), Map.of());
      assertThat(parse(formula.template()).template()).isEqualTo(formula.template());
      formula.along(x, x.length, 0.5, -3, out);
      for (int i = 0; i < x.length; i += 37) {
        assertThat((Double) out[i])
            .as(formula.text())
            .isEqualTo((Double) formula.at(x[i], 0.5, -3))
            .isEqualTo((Double) reread.at(x[i], 0.5, -3));
      }
    }
  }

  private static String randomText(Random random, int depth) {
    String[] leaves = {"x", "x", "y", "z", "a", "temp", "pi", "2", "3", "0.1", "0"};
    Op op =
        Op.values()[random.nextInt(random.nextBoolean() ? Op.values().length : Op.MIN.ordinal())];
    if (depth == 0 || op.arity == 0) {
      return leaves[random.nextInt(leaves.length)];
    }
    if (op.isFunction() || op.arity == 1) {
      StringJoiner call = new StringJoiner(",", "(" + op.symbol + "(", "))");
      for (int i = 0; i < op.arity; i++) {
        call.add(randomText(random, depth - 1));
      }
      return call.toString();
    }
    String left = randomText(random, depth - 1);
    return "(" + left + " " + op.symbol + " " + randomText(random, depth - 1) + ")";
  }

  @Test
  void randomTextIsReadOrRefused() {
    String[] pieces =
        "x a 1 .5 e - + * ** ^ ( ) , < = if sin not and ² ⁻ π ; \ud83d".split(" ", -1);
    Random random = new Random(2);
    int read = 0;
    for (int trial = 0; trial < 8000; trial++) {
      StringBuilder text = new StringBuilder();
      for (int i = random.nextInt(7); i > 0; i--) {
        text.append(pieces[random.nextInt(pieces.length)]).append(random.nextBoolean() ? " " : "");
      }
      Formula formula;
      try {
        formula = parse(text.toString());
      } catch (BadInputException refusal) {
        assertThat(refusal.getMessage()).containsAnyOf("column", "finite");
        continue;
      }
      assertThat((Double) parse(formula.template()).at(1, 2, 3))
          .isEqualTo((Double) formula.at(1, 2, 3));
      read++;
    }
    assertThat(read).isGreaterThan(200);
  }
}
