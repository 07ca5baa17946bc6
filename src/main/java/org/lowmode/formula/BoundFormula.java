package org.lowmode.formula;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An expression with a value for each of its parameters. */
final class BoundFormula implements Formula {
  private final Expression expression;
  private final double[] values;

  /** The tree with its constant parts evaluated. Threads that race here build equal trees. */
  private @Nullable Term folded;

  BoundFormula(Expression expression, double[] values) {
    this.expression = expression;
    this.values = values;
  }

  @Override
  public String text() {
    return values.length == 0 ? template() : Printer.print(substituted(), List.of());
  }

  @Override
  public String template() {
    return expression.toString();
  }

  @Override
  public Map<String, Double> parameters() {
    Map<String, Double> parameters = new HashMap<>();
    for (int i = 0; i < values.length; i++) {
      parameters.put(expression.parameters().get(i), values[i]);
    }
    return parameters;
  }

  @Override
  public boolean uses(int axis) {
    return (expression.root().axes & (1 << axis)) != 0;
  }

  @Override
  public double at(double x, double y, double z) {
    return folded().at(x, y, z);
  }

  @Override
  public void along(double[] x, int count, double y, double z, double[] out) {
    Term line = folded().fold(Term.X_AXIS, y, z);
    if (line.op == Op.NUMBER) {
      Arrays.fill(out, 0, count, line.value);
    } else {
      BlockEvaluator.evaluate(line, x, count, out);
    }
  }

  private Term substituted() {
    return expression.root().substitute(values);
  }

  private Term folded() {
    Term known = folded;
    if (known == null) {
      known = substituted().fold(Term.ALL_AXES, 0, 0);
      folded = known;
    }
    return known;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof BoundFormula that
        && template().equals(that.template())
        && Arrays.equals(values, that.values);
  }

  @Override
  public int hashCode() {
    return 31 * template().hashCode() + Arrays.hashCode(values);
  }

  @Override
  public String toString() {
    return text();
  }
}
