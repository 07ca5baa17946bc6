package org.lowmode.matrix;

import java.math.BigDecimal;
import org.apache.commons.numbers.core.Sum;
import org.jspecify.annotations.Nullable;
import org.lowmode.base.Numbers;

/**
 * A mutable decimal number in fixed point, wide enough to add any numbers in a file exactly and
 * without allocating. Limb i counts units of 10^(9 (i − {@link #UNIT})), and only the limbs from
 * {@code low} to {@code high - 1} can differ from zero. Additions postpone their carries.
 */
public final class DecimalAccumulator {
  /** The most characters in a number; the exact expansion of any double has fewer. */
  public static final int MAX_LENGTH = 1200;

  /** The largest decimal exponent, of either sign, that a leading digit may have. */
  public static final int MAX_EXPONENT = 330;

  private static final int DIGITS = 9;
  private static final long BASE = 1_000_000_000L;
  private static final int UNIT = (MAX_LENGTH + MAX_EXPONENT) / DIGITS + 1;

  /** Room above the unit for the product of two numbers, and for the carries of sums. */
  private static final int LIMBS = UNIT + 2 * MAX_EXPONENT / DIGITS + 6;

  /**
   * A limb times 2^27, or a remainder below 2^27 times the base, fits a long with room to spare.
   */
  private static final int BITS_AT_ONCE = 27;

  private static final long[] TENS = {
    1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000
  };

  /** Limbs this near the unit have a scale whose two halves are both normal doubles. */
  private static final int REACH = 29;

  private static final double[] SCALE_HIGH = new double[2 * REACH + 1];
  private static final double[] SCALE_LOW = new double[2 * REACH + 1];

  static {
    for (int i = 0; i < SCALE_HIGH.length; i++) {
      BigDecimal scale = BigDecimal.ONE.scaleByPowerOfTen(DIGITS * (i - REACH));
      SCALE_HIGH[i] = scale.doubleValue();
      SCALE_LOW[i] = scale.subtract(new BigDecimal(SCALE_HIGH[i])).doubleValue();
    }
  }

  private final long[] limb = new long[LIMBS];
  private int low = LIMBS;
  private int high;

  /** Whether the limbs are below the base and of one sign, with no zero at either end. */
  private boolean carried = true;

  private @Nullable DecimalAccumulator workspace;

  /** The decimal that a user wrote for this double: the shortest one that reads back as it. */
  static DecimalAccumulator written(double value) {
    BigDecimal shortest = Numbers.decimal(value);
    byte[] digits = new byte[shortest.precision()];
    String text = shortest.unscaledValue().abs().toString();
    for (int i = 0; i < digits.length; i++) {
      digits[i] = (byte) (text.charAt(i) - '0');
    }
    DecimalAccumulator result = new DecimalAccumulator();
    result.set(shortest.signum(), digits, digits.length, -shortest.scale());
    return result;
  }

  void clear() {
    for (int i = low; i < high; i++) {
      limb[i] = 0;
    }
    low = LIMBS;
    high = 0;
    carried = true;
  }

  /** Sets the value to sign × digits × 10^exponent, with the leading digit first. */
  public void set(int sign, byte[] digits, int count, int exponent) {
    clear();
    int index = UNIT + Math.floorDiv(exponent, DIGITS);
    int shift = Math.floorMod(exponent, DIGITS);
    low = index;
    for (int end = count; end > 0; shift = 0) {
      int from = Math.max(0, end - DIGITS + shift);
      int value = 0;
      for (int i = from; i < end; i++) {
        value = 10 * value + digits[i];
      }
      limb[index++] = TENS[shift] * value * sign;
      end = from;
    }
    high = index;
    trim();
  }

  /** Sets the value to magnitude × 2^power, with the magnitude read as unsigned. */
  public void set(int sign, long magnitude, int power) {
    clear();
    low = UNIT;
    high = UNIT + 3;
    long upper = (magnitude >>> 1) / (BASE / 2);
    limb[UNIT] = magnitude - upper * BASE;
    limb[UNIT + 1] = upper % BASE;
    limb[UNIT + 2] = upper / BASE;
    trim();
    for (int left = Math.abs(power); left > 0 && low < high; left -= BITS_AT_ONCE) {
      if (power > 0) {
        doubleBy(Math.min(left, BITS_AT_ONCE));
      } else {
        halveBy(Math.min(left, BITS_AT_ONCE));
      }
    }
    for (int i = low; i < high; i++) {
      limb[i] *= sign;
    }
  }

  private void doubleBy(int bits) {
    for (int i = low; i < high; i++) {
      limb[i] <<= bits;
    }
    carried = false;
    carry();
  }

  /** Long division. It ends, since each further limb brings nine factors of two. */
  private void halveBy(int bits) {
    long rest = 0;
    int i = high - 1;
    for (; i >= low || rest != 0; i--) {
      long dividend = rest * BASE + limb[i];
      limb[i] = dividend >> bits;
      rest = dividend & ((1L << bits) - 1);
    }
    low = i + 1;
    trim();
  }

  /** Adds the exact value of a finite double. */
  void add(double value) {
    if (value == 0) {
      return;
    }
    int power = Math.getExponent(value) - 52;
    long magnitude = (long) Math.scalb(Math.abs(value), -power);
    int zeros = Long.numberOfTrailingZeros(magnitude);
    workspace = workspace == null ? new DecimalAccumulator() : workspace;
    workspace.set(1, magnitude >> zeros, power + zeros);
    add(value < 0 ? -1 : 1, workspace);
  }

  /** Adds a × b, but for digits more than a thousand places below any double. */
  void addProduct(DecimalAccumulator a, DecimalAccumulator b) {
    a.carry();
    b.carry();
    for (int i = a.low; i < a.high; i++) {
      int from = Math.max(b.low, UNIT - i);
      for (int j = from; j < b.high; j++) {
        long product = a.limb[i] * b.limb[j];
        limb[i + j - UNIT] += product % BASE;
        limb[i + j - UNIT + 1] += product / BASE;
      }
      if (from < b.high) {
        widen(i + from - UNIT, i + b.high - UNIT + 1);
        carried = false;
      }
    }
  }

  /** Adds sign × other. */
  void add(int sign, DecimalAccumulator other) {
    other.carry();
    for (int i = other.low; i < other.high; i++) {
      limb[i] += sign * other.limb[i];
    }
    widen(other.low, other.high);
  }

  /** Adds sign × the number that {@link #pack} wrote at this place. */
  void add(int sign, int[] packed, int place) {
    int from = packed[place] >> 16;
    int count = packed[place] & 0xffff;
    for (int i = 0; i < count; i++) {
      limb[from + i] += (long) sign * packed[place + 1 + i];
    }
    widen(from, from + count);
  }

  /** The number of ints that {@link #pack} writes. */
  int packedLength() {
    carry();
    return 1 + Math.max(0, high - low);
  }

  void pack(int[] packed, int place) {
    int count = packedLength() - 1;
    packed[place] = low << 16 | count;
    for (int i = 0; i < count; i++) {
      packed[place + 1 + i] = (int) limb[low + i];
    }
  }

  public int signum() {
    carry();
    return low < high ? Long.signum(limb[high - 1]) : 0;
  }

  /** Whether this is zero or its rounding a normal double, which keeps its relative accuracy. */
  public boolean fits(double rounded) {
    return signum() == 0 || (Math.abs(rounded) >= Double.MIN_NORMAL && Double.isFinite(rounded));
  }

  /** The nearest double. */
  public double round() {
    if (signum() == 0) {
      return 0;
    }
    int last = Math.max(low, high - 4);
    if (Math.abs(last - UNIT) > REACH) {
      return roundSlowly();
    }
    // Four limbs in double-double hold 27 digits at least, which settle all but a near tie.
    double head = 0;
    double tail = 0;
    for (int i = high - 1; i >= last; i--) {
      tail = tailWith(head, tail, (double) limb[i]);
      head = head * (double) BASE + (double) limb[i];
    }
    double scale = SCALE_HIGH[last - UNIT + REACH];
    double product = head * scale;
    double rest =
        Math.fma(head, scale, -product) + (head * SCALE_LOW[last - UNIT + REACH] + tail * scale);
    double doubt = 1e-26 * product;
    double rounded = product + (rest + doubt);
    return rounded == product + (rest - doubt) ? rounded : roundSlowly();
  }

  /**
   * The value less its nearest double, which is given. The two hold it to a few units of 2^-106,
   * and exactly if it is a double itself.
   */
  double remainder(double rounded) {
    if (signum() == 0 || !Double.isFinite(rounded)) {
      return 0;
    }
    if (high - low > 3 || low > UNIT || low < UNIT - 5) {
      // The subtraction in decimals is exact, but takes several times as long.
      add(-rounded);
      double rest = round();
      add(rounded);
      return rest;
    }
    // Three limbs, and powers of ten up to 10^45, are exact in double-double.
    double head = 0;
    double tail = 0;
    for (int i = high - 1; i >= low; i--) {
      tail = tailWith(head, tail, (double) limb[i]);
      head = head * (double) BASE + (double) limb[i];
    }
    double scale = SCALE_HIGH[UNIT - low + REACH];
    double scaleLow = SCALE_LOW[UNIT - low + REACH];
    double product = rounded * scale;
    double lowProduct = rounded * scaleLow;
    return Sum.of(head - product, tail, -Math.fma(rounded, scale, -product), -lowProduct)
            .add(-Math.fma(rounded, scaleLow, -lowProduct))
            .getAsDouble()
        / scale;
  }

  /** The low part of a double-double, once one more limb has been appended to it. */
  private static double tailWith(double head, double tail, double next) {
    double shifted = head * (double) BASE;
    double sum = shifted + next;
    return tail * (double) BASE + Math.fma(head, (double) BASE, -shifted) + (shifted - sum + next);
  }

  private double roundSlowly() {
    BigDecimal sum = BigDecimal.ZERO;
    for (int i = low; i < high; i++) {
      sum = sum.add(BigDecimal.valueOf(limb[i], DIGITS * (UNIT - i)));
    }
    return sum.doubleValue();
  }

  private void widen(int from, int to) {
    if (from < to) {
      carried = low >= high;
      low = Math.min(low, from);
      high = Math.max(high, to);
    }
  }

  private void carry() {
    if (carried) {
      return;
    }
    for (int i = low; i < high; i++) {
      limb[i + 1] += limb[i] / BASE;
      limb[i] %= BASE;
    }
    high++;
    trim();
    long sign = low < high ? Long.signum(limb[high - 1]) : 0;
    for (int i = low; i < high - 1; i++) {
      if (limb[i] * sign < 0) {
        limb[i] += sign * BASE;
        limb[i + 1] -= sign;
      }
    }
    trim();
    carried = true;
  }

  private void trim() {
    while (low < high && limb[high - 1] == 0) {
      high--;
    }
    while (low < high && limb[low] == 0) {
      low++;
    }
    if (low >= high) {
      clear();
    }
  }
}
