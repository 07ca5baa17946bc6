package org.lowmode.operator;

import java.util.StringJoiner;
import org.lowmode.base.BadInputException;
import org.lowmode.base.Numbers;
import org.lowmode.formula.Formula;
import org.lowmode.formula.Formulas;

/** A formula, the key that it came from, and the values that it may take. */
public record Coefficient(String key, Formula formula, Sign sign) {
  /** The values that are allowed, besides being finite. */
  public enum Sign {
    ANY,
    POSITIVE,
    NONNEGATIVE
  }

  /** A constant is checked here, before any work. A formula is checked where it is used. */
  public static Coefficient of(Settings settings, String key, Sign sign) {
    Coefficient coefficient = new Coefficient(key, settings.formula(key), sign);
    if (coefficient.formula.isConstant()) {
      coefficient.at(0, 0, 0);
    }
    return coefficient;
  }

  /** A constant that the scheme supplies, blamed on a key if the mesh takes it out of range. */
  public static Coefficient constant(String key, double value) {
    return new Coefficient(key, Formulas.constant(value), Sign.ANY);
  }

  public double at(double x, double y, double z) {
    return checked(formula.at(x, y, z), x, y, z);
  }

  public boolean isConstant(double value) {
    return formula.isConstant() && formula.at(0, 0, 0) == value;
  }

  /** Returns the value that the formula gave at a point, or refuses it. */
  public double checked(double value, double x, double y, double z) {
    // The common case stands apart, so that the compiler takes it into the callers' loops.
    return value >= Double.MIN_NORMAL && value <= Double.MAX_VALUE ? value : judged(value, x, y, z);
  }

  private double judged(double value, double x, double y, double z) {
    if (sign == Sign.ANY ? Double.isFinite(value) : sign == Sign.NONNEGATIVE && value == 0) {
      return value;
    }
    throw new BadInputException(
        key, "is " + Numbers.text(value) + place(x, y, z) + ", but " + rule(value));
  }

  /** The refusal of a value that is in range itself, but not once it is scaled by the mesh. */
  public BadInputException outOfRange(double x, double y, double z) {
    return new BadInputException(
        key,
        "leaves the range of double precision on this mesh" + place(x, y, z) + "; change units");
  }

  private String place(double... point) {
    StringJoiner place = new StringJoiner(", ", " at ", "").setEmptyValue("");
    for (int axis = 0; axis < 3; axis++) {
      if (formula.uses(axis)) {
        place.add("xyz".charAt(axis) + " = " + Numbers.text(point[axis]));
      }
    }
    return place.toString();
  }

  private String rule(double value) {
    if (!Double.isFinite(value)) {
      return "must be a finite number";
    }
    if (sign == Sign.NONNEGATIVE && value < 0) {
      return "must not be negative";
    }
    return value > 0 ? "a value below 2.3e-308 has lost digits to underflow" : "must be positive";
  }
}
