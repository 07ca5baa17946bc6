package org.lowmode.formula;

import java.util.Map;

/** A real function of x, y and z, with its parameters bound. A condition is 1 or 0. Thread-safe. */
public interface Formula {
  /**
   * The canonical text, with values in place of parameters: equal texts mean equal functions.
   * Spacing, letter case and the spelling of numbers do not change it.
   */
  String text();

  /** The canonical text with the parameters' names. */
  default String template() {
    return text();
  }

  /** The parameters that {@link #template} names, and their values. */
  default Map<String, Double> parameters() {
    return Map.of();
  }

  /** Whether the formula reads x, y or z, for axis 0, 1 or 2. */
  boolean uses(int axis);

  default boolean isConstant() {
    return !uses(0) && !uses(1) && !uses(2);
  }

  double at(double x, double y, double z);

  /**
   * Sets {@code out[i]} to the value at ({@code x[i]}, y, z) for each i below {@code count}, with
   * the same bits as {@link #at} but at the speed of a compiled loop.
   */
  void along(double[] x, int count, double y, double z, double[] out);
}
