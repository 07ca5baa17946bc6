package org.lowmode.base;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/**
 * The roundoff of doubles, and their text, alike on every JDK; {@link Double#toString} changed its
 * digits in 19.
 */
public final class Numbers {
  /** The unit roundoff of a double. */
  public static final double ROUNDOFF = 0x1p-53;

  /** A decimal of at most this many digits survives the trip through a normal double. */
  private static final int SAFE_DIGITS = 15;

  private Numbers() {}

  /** Text that reads back as the same double: {@code 3}, {@code 0.25}, {@code 1.5e-8}. */
  public static String text(double value) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    if (value == Math.rint(value) && Math.abs(value) < 1e15) {
      return Double.compare(value, -0.0) == 0 ? "-0" : Long.toString((long) value);
    }
    BigDecimal decimal = decimal(value);
    int exponent = decimal.precision() - decimal.scale() - 1;
    if (exponent >= -4 && exponent < SAFE_DIGITS) {
      return decimal.toPlainString();
    }
    return decimal.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
  }

  /**
   * Like {@link #text} for any number, with {@code 3.0} for a double so that readers type it so.
   */
  public static String typedText(Number number) {
    if (number instanceof BigDecimal decimal) {
      return decimal.toPlainString();
    }
    if (!(number instanceof Double value)) {
      return number.toString();
    }
    boolean whole = value == Math.rint(value) && Math.abs(value) < 1e15;
    return whole ? text(value) + ".0" : text(value);
  }

  /** The first rounding of a finite value to 15, 16 or 17 digits that reads back as that value. */
  public static BigDecimal decimal(double value) {
    BigDecimal printed = BigDecimal.valueOf(value).stripTrailingZeros();
    if (printed.precision() <= SAFE_DIGITS && Math.abs(value) >= Double.MIN_NORMAL) {
      return printed; // No other decimal so short gives this double, so every JDK agrees.
    }
    BigDecimal exact = new BigDecimal(value);
    for (int digits = SAFE_DIGITS; ; digits++) {
      BigDecimal rounded = exact.round(new MathContext(digits, RoundingMode.HALF_EVEN));
      if (Double.parseDouble(rounded.toString()) == value) {
        return rounded.stripTrailingZeros();
      }
    }
  }
}
