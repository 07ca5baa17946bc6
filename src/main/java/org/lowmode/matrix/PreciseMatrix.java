package org.lowmode.matrix;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.numbers.core.DD;
import org.apache.commons.numbers.core.Sum;
import org.jspecify.annotations.Nullable;
import org.lowmode.kernel.Blas;
import org.lowmode.kernel.SparseRows;

/**
 * A sparse symmetric matrix in double-double: each entry is its nearest double plus a low part.
 * That holds 32 digits, so an eigenvalue keeps 16 where rounding the entries to doubles would leave
 * none. The arrays are shared and never written after construction.
 *
 * @param offDiagonal the high parts, in both triangles. Unlike elsewhere, zeros may be stored
 * @param offDiagonalLow the low part of each of those
 */
public record PreciseMatrix(
    OffDiagonal offDiagonal, double[] offDiagonalLow, double[] diagonal, double[] diagonalLow) {
  /** The matrix whose entries are exactly these doubles. */
  public static PreciseMatrix of(AssembledMatrix matrix) {
    OffDiagonal off = matrix.offDiagonal();
    return new PreciseMatrix(
        off, new double[off.value().length], matrix.diagonal(), new double[matrix.size()]);
  }

  /** D(M, v) with its diagonal summed in double-double. */
  public static PreciseMatrix of(DominantMatrix matrix) {
    OffDiagonal off = matrix.offDiagonal();
    double[] high = new double[matrix.size()];
    double[] low = new double[high.length];
    for (int i = 0; i < high.length; i++) {
      DD sum = DD.of(matrix.dominance()[i]);
      for (int p = off.start()[i]; p < off.start()[i + 1]; p++) {
        sum = sum.add(Math.abs(off.value()[p]));
      }
      high[i] = sum.hi();
      low[i] = sum.lo();
    }
    return new PreciseMatrix(off, new double[off.value().length], high, low);
  }

  public static PreciseMatrix of(Mass mass, int size) {
    return diagonal(IntStream.range(0, size).mapToDouble(mass::at).toArray(), new double[size]);
  }

  public static PreciseMatrix diagonal(double[] high, double[] low) {
    OffDiagonal none =
        new OffDiagonal(new int[high.length + 1], new int[0], new double[0], true, null);
    return new PreciseMatrix(none, new double[0], high, low);
  }

  public int size() {
    return diagonal.length;
  }

  /** The matrix as a conventional solver sees it. */
  public AssembledMatrix rounded() {
    return new AssembledMatrix(offDiagonal, diagonal);
  }

  public SparseRows rows() {
    return new SparseRows(
        offDiagonal.start(),
        offDiagonal.column(),
        offDiagonal.value(),
        offDiagonalLow,
        diagonal,
        diagonalLow);
  }

  public PreciseMatrix negated() {
    return new PreciseMatrix(
        offDiagonal.negated(), negated(offDiagonalLow), negated(diagonal), negated(diagonalLow));
  }

  private static double[] negated(double[] values) {
    return Arrays.stream(values).map(value -> -value).toArray();
  }

  /**
   * This matrix plus a multiple of another. The pattern is the union of theirs whatever cancels, so
   * one symbolic analysis serves every multiple. A grid is kept only if the pattern is.
   */
  public PreciseMatrix plus(DD factor, PreciseMatrix other) {
    OffDiagonal places = union(offDiagonal, other.offDiagonal);
    if (factor.hi() == 0 && places.column().length == offDiagonal.column().length) {
      return this;
    }
    double[] high = new double[places.column().length];
    OffDiagonal pattern =
        new OffDiagonal(places.start(), places.column(), high, true, places.grid());
    double[] low = new double[high.length];
    double[] sumHigh = new double[size()];
    double[] sumLow = new double[size()];
    OffDiagonal b = other.offDiagonal;
    for (int i = 0; i < size(); i++) {
      int p = offDiagonal.start()[i];
      int q = b.start()[i];
      for (int r = pattern.start()[i]; r < pattern.start()[i + 1]; r++) {
        if (p < offDiagonal.start()[i + 1] && offDiagonal.column()[p] == pattern.column()[r]) {
          high[r] = offDiagonal.value()[p];
          low[r] = offDiagonalLow[p++];
        }
        if (q < b.start()[i + 1] && b.column()[q] == pattern.column()[r]) {
          DD sum =
              DD.ofSum(b.value()[q], other.offDiagonalLow[q++])
                  .multiply(factor)
                  .add(DD.ofSum(high[r], low[r]));
          high[r] = sum.hi();
          low[r] = sum.lo();
        }
      }
      DD sum =
          DD.ofSum(other.diagonal[i], other.diagonalLow[i])
              .multiply(factor)
              .add(DD.ofSum(diagonal[i], diagonalLow[i]));
      sumHigh[i] = sum.hi();
      sumLow[i] = sum.lo();
    }
    return new PreciseMatrix(pattern, low, sumHigh, sumLow);
  }

  /** The places of both, whose values mean nothing. It is the first if the second adds none. */
  private static OffDiagonal union(OffDiagonal a, OffDiagonal b) {
    int count = 0;
    for (int i = 0; i < a.size(); i++) {
      count = Math.addExact(count, mergeRow(a, b, i, null, 0));
    }
    if (count == a.column().length) {
      return a;
    }
    int[] start = new int[a.size() + 1];
    int[] column = new int[count];
    for (int i = 0; i < a.size(); i++) {
      start[i + 1] = start[i] + mergeRow(a, b, i, column, start[i]);
    }
    return new OffDiagonal(start, column, new double[count], true, null);
  }

  /** Counts the columns that either matrix has in a row, and lists them if given an array. */
  private static int mergeRow(
      OffDiagonal a, OffDiagonal b, int row, int @Nullable [] merged, int at) {
    int p = a.start()[row];
    int q = b.start()[row];
    int count = 0;
    for (; p < a.start()[row + 1] || q < b.start()[row + 1]; count++) {
      int inA = p < a.start()[row + 1] ? a.column()[p] : Integer.MAX_VALUE;
      int inB = q < b.start()[row + 1] ? b.column()[q] : Integer.MAX_VALUE;
      if (merged != null) {
        merged[at + count] = Math.min(inA, inB);
      }
      p += inA <= inB ? 1 : 0;
      q += inB <= inA ? 1 : 0;
    }
    return count;
  }

  /**
   * Sets high + low to some rows of A x. Every product and sum keeps what it rounds away, so a row
   * of m entries is off by about √m u² times its sum of magnitudes, however much cancels.
   */
  public void times(double[] x, int fromRow, int toRow, double[] high, double[] low) {
    int[] start = offDiagonal.start();
    int[] column = offDiagonal.column();
    double[] value = offDiagonal.value();
    for (int i = fromRow; i < toRow; i++) {
      double sum = diagonal[i] * x[i];
      double lost = Math.fma(diagonalLow[i], x[i], Math.fma(diagonal[i], x[i], -sum));
      for (int p = start[i]; p < start[i + 1]; p++) {
        double entry = x[column[p]];
        double product = value[p] * entry;
        double next = sum + product;
        lost +=
            Math.fma(offDiagonalLow[p], entry, Math.fma(value[p], entry, -product))
                + Blas.roundoff(sum, product, next);
        sum = next;
      }
      high[i] = sum + lost;
      low[i] = Blas.roundoff(sum, lost, high[i]);
    }
  }

  /** xᵀA x, with the cancellation within each row done in double-double. */
  public double form(double[] x) {
    double[] product = new double[size()];
    times(x, 0, size(), product, new double[size()]);
    return Sum.ofProducts(x, product).getAsDouble();
  }

  /** |x|ᵀ|A||x|, by which relative changes of the entries are weighed. */
  public double magnitudeForm(double[] x) {
    double sum = 0;
    for (int i = 0; i < size(); i++) {
      double row = Math.abs(diagonal[i] * x[i]);
      for (int p = offDiagonal.start()[i]; p < offDiagonal.start()[i + 1]; p++) {
        row += Math.abs(offDiagonal.value()[p] * x[offDiagonal.column()[p]]);
      }
      sum += row * Math.abs(x[i]);
    }
    return sum;
  }

  public long bytes() {
    return offDiagonal.bytes() + 8L * offDiagonalLow.length + 16L * size();
  }
}
