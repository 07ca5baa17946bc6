package org.lowmode.matrix;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.apache.commons.numbers.core.Sum;

/** New sparse matrices from old ones. */
public final class SparseAlgebra {
  private SparseAlgebra() {}

  /** The larger magnitude of the two matrices at each place. It keeps the first one's grid. */
  public static OffDiagonal largerMagnitudes(OffDiagonal a, OffDiagonal b, boolean symmetric) {
    int n = a.size();
    int[] start = new int[n + 1];
    int[] column = new int[Math.addExact(a.column().length, b.column().length)];
    double[] value = new double[column.length];
    int count = 0;
    for (int i = 0; i < n; i++) {
      int p = a.start()[i];
      int q = b.start()[i];
      while (p < a.start()[i + 1] || q < b.start()[i + 1]) {
        int inA = p < a.start()[i + 1] ? a.column()[p] : n;
        int inB = q < b.start()[i + 1] ? b.column()[q] : n;
        column[count] = Math.min(inA, inB);
        double fromA = inA <= inB ? Math.abs(a.value()[p++]) : 0;
        double fromB = inB <= inA ? Math.abs(b.value()[q++]) : 0;
        value[count++] = Math.max(fromA, fromB);
      }
      start[i + 1] = count;
    }
    return new OffDiagonal(
        start, Arrays.copyOf(column, count), Arrays.copyOf(value, count), symmetric, a.grid());
  }

  /**
   * The principal submatrix on some unknowns. Entries that are cut off pass into v, so the diagonal
   * stays as it is with no subtraction.
   *
   * @param unknowns ascending
   * @param place an unknown's index in {@code unknowns}, or a negative number if it is not there
   */
  public static DominantMatrix principal(
      DominantMatrix matrix, int[] unknowns, IntUnaryOperator place) {
    if (unknowns.length == matrix.size()) {
      return matrix;
    }
    OffDiagonal off = matrix.offDiagonal();
    int room = Arrays.stream(unknowns).map(i -> off.start()[i + 1] - off.start()[i]).sum();
    int[] start = new int[unknowns.length + 1];
    int[] column = new int[room];
    double[] value = new double[room];
    double[] v = new double[unknowns.length];
    int count = 0;
    for (int row = 0; row < unknowns.length; row++) {
      int i = unknowns[row];
      Sum dominance = Sum.of(matrix.dominance()[i]);
      for (int p = off.start()[i]; p < off.start()[i + 1]; p++) {
        int j = place.applyAsInt(off.column()[p]);
        if (j < 0) {
          dominance.add(Math.abs(off.value()[p]));
        } else {
          column[count] = j;
          value[count++] = off.value()[p];
        }
      }
      v[row] = dominance.getAsDouble();
      start[row + 1] = count;
    }
    return new DominantMatrix(
        new OffDiagonal(
            start,
            Arrays.copyOf(column, count),
            Arrays.copyOf(value, count),
            off.symmetric(),
            null),
        v);
  }
}
