package org.lowmode.matrix;

import java.util.Arrays;
import org.apache.commons.numbers.core.DD;
import org.jspecify.annotations.Nullable;

/**
 * Off-diagonal entries as doubles, with the exact decimals that they are roundings of.
 *
 * @param source for each entry, the place in {@code numbers} of a number with its magnitude; its
 *     sign is that of the double, so negated and mirrored entries share their decimals
 * @param summed for each entry that is a sum of several in its file, the sum of their
 *     uncertainties, and else 0; null if there is no such entry
 */
record ExactOffDiagonal(
    OffDiagonal rounded, DecimalList numbers, int[] source, double @Nullable [] summed) {

  /** No row is long enough for a sum of such numbers to overflow. */
  private static final double SAFE_TO_ADD = 1e290;

  /** Adds factor × entry p, where the factor is 1 or −1. */
  void addTo(DecimalAccumulator sum, int factor, int p) {
    numbers.addMagnitudeTo(sum, rounded.value()[p] < 0 ? -factor : factor, source[p]);
  }

  double uncertainty(int p, PrintedPrecision printing) {
    return summed != null && summed[p] > 0 ? summed[p] : printing.uncertainty(rounded.value()[p]);
  }

  /** The sum of each row's magnitudes; or with {@code opposite}, the negative of its plain sum. */
  DecimalList rowSums(boolean opposite) {
    DecimalList sums = new DecimalList();
    DecimalAccumulator sum = new DecimalAccumulator();
    for (int i = 0; i < rounded.size(); i++) {
      sum.clear();
      // Doubles have some fifty decimals, so they are first added without loss in two parts.
      double high = 0;
      double low = 0;
      for (int p = rounded.start()[i]; p < rounded.start()[i + 1]; p++) {
        double entry = rounded.value()[p];
        if (numbers.isBinary(source[p]) && Math.abs(entry) < SAFE_TO_ADD) {
          DD first = DD.ofSum(high, opposite ? -entry : Math.abs(entry));
          DD second = DD.ofSum(low, first.lo());
          high = first.hi();
          low = second.hi();
          sum.add(second.lo());
        } else {
          numbers.addMagnitudeTo(sum, opposite && entry > 0 ? -1 : 1, source[p]);
        }
      }
      sum.add(high);
      sum.add(low);
      sums.append(sum);
    }
    return sums;
  }

  /** What rounding took from each entry of a symmetric matrix, averaged with its image. */
  double[] symmetricRemainders() {
    int[] start = rounded.start();
    int[] column = rounded.column();
    double[] low = new double[column.length];
    int[] next = start.clone();
    DecimalAccumulator entry = new DecimalAccumulator();
    for (int i = 0; i < rounded.size(); i++) {
      // Earlier rows have taken the images of their entries, which are this row's lower part.
      for (int p = next[i]; p < start[i + 1]; p++) {
        int image = next[column[p]]++;
        double own = remainder(p, entry);
        double other = source[image] == source[p] ? own : remainder(image, entry);
        low[p] = own == other ? own : (own + other) / 2;
        low[image] = low[p];
      }
    }
    return low;
  }

  private double remainder(int p, DecimalAccumulator workspace) {
    if (numbers.isBinary(source[p])) {
      return 0;
    }
    workspace.clear();
    addTo(workspace, 1, p);
    return workspace.remainder(rounded.value()[p]);
  }

  /** The same magnitudes in the same order, under other signs or indices. */
  ExactOffDiagonal as(OffDiagonal other) {
    return new ExactOffDiagonal(other, numbers, source, summed);
  }

  ExactOffDiagonal transpose() {
    OffDiagonal turned = rounded.transpose();
    int[] next = turned.start().clone();
    int[] newSource = new int[turned.column().length];
    double[] newSummed = summed == null ? null : new double[newSource.length];
    for (int p = 0; p < newSource.length; p++) {
      int q = next[rounded.column()[p]]++;
      newSource[q] = source[p];
      if (summed != null && newSummed != null) {
        newSummed[q] = summed[p];
      }
    }
    return new ExactOffDiagonal(turned, numbers, newSource, newSummed);
  }

  /** Collects entries by rows, with ascending columns. */
  static final class Builder {
    private final DecimalList numbers;
    private final int[] start;
    private final int[] column;
    private final double[] value;
    private final int[] source;
    private double @Nullable [] summed;
    private int count;
    private int rows;

    /** Takes over the list, to which it may append. */
    Builder(int size, int capacity, DecimalList numbers) {
      this.numbers = numbers;
      start = new int[size + 1];
      column = new int[capacity];
      value = new double[capacity];
      source = new int[capacity];
    }

    /** Adds a nonzero entry whose magnitude is already in the list. */
    void add(int j, double rounded, int index) {
      column[count] = j;
      value[count] = rounded;
      source[count++] = index;
    }

    /** Adds a new number unless it is zero; false if a double cannot hold it. */
    boolean add(int j, DecimalAccumulator entry, double uncertainty) {
      double rounded = entry.round();
      if (rounded != 0) {
        if (uncertainty > 0) {
          summed = summed == null ? new double[column.length] : summed;
          summed[count] = uncertainty;
        }
        add(j, rounded, numbers.size());
        numbers.append(entry);
      }
      return entry.fits(rounded);
    }

    void endRow() {
      start[++rows] = count;
    }

    ExactOffDiagonal build() {
      return new ExactOffDiagonal(
          MatrixBuilder.compressed(start, column, value),
          numbers,
          count == source.length ? source : Arrays.copyOf(source, count),
          summed);
    }
  }
}
