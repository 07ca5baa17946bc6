package org.lowmode.formula;

import java.util.Map;

/** Makes formulas. To bind one text to many sets of parameters, use {@link Expression}. */
public final class Formulas {
  private Formulas() {}

  /**
   * Reads a formula in x, y, z and the given parameters.
   *
   * @throws org.lowmode.base.BadInputException with the column and the cause
   */
  public static Formula parse(String text, Map<String, Double> params) {
    return Expression.parse(text, params.keySet()).bind(params);
  }

  public static Formula constant(double value) {
    return Expression.of(value).bind(Map.of());
  }
}
