package org.lowmode.matrix;

import java.util.Arrays;
import org.lowmode.matrix.Triplets.Faults;

/** Sorts a file's entries into rows, and adds duplicates exactly. */
final class SortedRows {
  private final Triplets entries;
  private final int mirror;
  private final PrintedPrecision printing;
  private final Faults faults;
  private final int[] start;

  /** An entry's column, its index in the file, and last a bit that is set for a mirror image. */
  private final long[] keys;

  /** Each entry as a double, by its index in the file. */
  private final double[] nearest;

  private final ExactOffDiagonal.Builder offDiagonal;
  private final DecimalList diagonal = new DecimalList();
  private final double[] diagonalUncertainty;
  private final DecimalAccumulator sum = new DecimalAccumulator();

  private SortedRows(Triplets entries, int n, PrintedPrecision printing, Faults faults) {
    this.entries = entries;
    this.mirror = entries.mirror;
    this.printing = printing;
    this.faults = faults;
    start = new int[n + 1];
    keys = scatter();
    nearest = entries.values.rounded();
    offDiagonal = new ExactOffDiagonal.Builder(n, offDiagonalBound(), entries.values);
    diagonalUncertainty = new double[n];
  }

  static ExactMatrix of(Triplets entries, int n, PrintedPrecision printing, Faults faults) {
    SortedRows rows = new SortedRows(entries, n, printing, faults);
    for (int i = 0; i < n; i++) {
      rows.mergeRow(i);
    }
    return ExactMatrix.of(
        rows.offDiagonal.build(), rows.diagonal, rows.diagonalUncertainty, printing);
  }

  private int offDiagonalBound() {
    int bound = keys.length;
    for (int e = 0; e < entries.size(); e++) {
      bound -= entries.row[e] == entries.column[e] ? 1 : 0;
    }
    return bound;
  }

  private long[] scatter() {
    int[] rowOf = entries.row;
    int[] columnOf = entries.column;
    long total = 0;
    for (int e = 0; e < entries.size(); e++) {
      start[rowOf[e] + 1]++;
      total++;
      if (mirror != 0 && rowOf[e] != columnOf[e]) {
        start[columnOf[e] + 1]++;
        total++;
      }
    }
    long[] scattered = new long[DecimalList.grown(0, total)];
    for (int i = 1; i < start.length; i++) {
      start[i] += start[i - 1];
    }
    int[] next = start.clone();
    for (int e = 0; e < entries.size(); e++) {
      scattered[next[rowOf[e]]++] = (long) columnOf[e] << 32 | 2L * e;
      if (mirror != 0 && rowOf[e] != columnOf[e]) {
        scattered[next[columnOf[e]]++] = (long) rowOf[e] << 32 | (2L * e + 1);
      }
    }
    return scattered;
  }

  private void mergeRow(int i) {
    int end = start[i + 1];
    Arrays.sort(keys, start[i], end);
    int from = start[i];
    while (from < end) {
      int j = (int) (keys[from] >> 32);
      int to = from + 1;
      while (to < end && keys[to] >> 32 == j) {
        to++;
      }
      if (j != i && to == from + 1) {
        offDiagonal.add(j, rounded(from), index(from));
      } else {
        addDuplicates(i, j, from, to);
      }
      from = to;
    }
    offDiagonal.endRow();
    if (diagonal.size() == i) {
      diagonal.append(0);
    }
  }

  private void addDuplicates(int i, int j, int from, int to) {
    sum.clear();
    double uncertainty = 0;
    for (int p = from; p < to; p++) {
      if (((keys[p] ^ keys[from]) & 1) != 0) {
        throw faults.at(
            i,
            j,
            "is given in both triangles of a symmetric file, so it could count once or twice; keep"
                + " one triangle, or declare the file general");
      }
      entries.values.addTo(sum, sign(p), index(p));
      uncertainty += printing.uncertainty(rounded(p));
    }
    if (j == i) {
      diagonalUncertainty[i] = uncertainty;
      diagonal.append(sum);
    }
    if (!(j == i ? sum.fits(sum.round()) : offDiagonal.add(j, sum, uncertainty))) {
      throw faults.at(i, j, "and its duplicates add up to a number outside a double's range");
    }
  }

  private double rounded(int p) {
    return sign(p) * nearest[index(p)];
  }

  private int index(int p) {
    return (int) keys[p] >>> 1;
  }

  private int sign(int p) {
    return (keys[p] & 1) == 0 ? 1 : mirror;
  }
}
