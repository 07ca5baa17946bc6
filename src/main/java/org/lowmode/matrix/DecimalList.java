package org.lowmode.matrix;

import java.util.Arrays;
import org.lowmode.base.TooLargeException;

/** A growing list of exact decimals, packed into primitive arrays. */
final class DecimalList {
  private static final int MAX_ARRAY = Integer.MAX_VALUE - 8;

  /** Marks a number that is kept as the two halves of a double, whose decimals are many. */
  private static final int BINARY = -1;

  private int[] place = new int[16];
  private int[] packed = new int[64];
  private int size;
  private int end;

  /** The length for an array that must grow. */
  static int grown(int length, long needed) {
    if (needed > MAX_ARRAY) {
      throw new TooLargeException(4 * needed, 4L * MAX_ARRAY);
    }
    return (int) Math.min(MAX_ARRAY, Math.max(needed, length + length / 2L));
  }

  void append(DecimalAccumulator value) {
    int at = reserve(value.packedLength());
    value.pack(packed, at);
  }

  void append(double value) {
    int at = reserve(3);
    long bits = Double.doubleToRawLongBits(value);
    packed[at] = BINARY;
    packed[at + 1] = (int) (bits >> 32);
    packed[at + 2] = (int) bits;
  }

  /** Adds sign × the number at an index to a sum. */
  void addTo(DecimalAccumulator sum, int sign, int index) {
    if (isBinary(index)) {
      sum.add(sign * binary(index));
    } else {
      sum.add(sign, packed, place[index]);
    }
  }

  /** Adds sign × the magnitude of the number at an index, which is not zero, to a sum. */
  void addMagnitudeTo(DecimalAccumulator sum, int sign, int index) {
    int at = place[index];
    int leading = packed[isBinary(index) ? at + 1 : at + (packed[at] & 0xffff)];
    addTo(sum, leading < 0 ? -sign : sign, index);
  }

  /** Whether the number at an index was given as a double. */
  boolean isBinary(int index) {
    return packed[place[index]] == BINARY;
  }

  double binary(int index) {
    int at = place[index];
    return Double.longBitsToDouble((long) packed[at + 1] << 32 | (packed[at + 2] & 0xffffffffL));
  }

  /** The double that is nearest to each number. */
  double[] rounded() {
    double[] nearest = new double[size];
    DecimalAccumulator number = new DecimalAccumulator();
    Arrays.setAll(nearest, index -> isBinary(index) ? binary(index) : round(index, number));
    return nearest;
  }

  private double round(int index, DecimalAccumulator workspace) {
    workspace.clear();
    workspace.add(1, packed, place[index]);
    return workspace.round();
  }

  int size() {
    return size;
  }

  long bytes() {
    return 4L * place.length + 4L * packed.length;
  }

  private int reserve(int length) {
    if (size == place.length) {
      place = Arrays.copyOf(place, grown(size, size + 1L));
    }
    if (packed.length - end < length) {
      packed = Arrays.copyOf(packed, grown(packed.length, (long) end + length));
    }
    place[size++] = end;
    end += length;
    return end - length;
  }
}
