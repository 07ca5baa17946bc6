package org.lowmode.matrix;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * A matrix from a file, with every entry kept in exact decimals. Each form that a solver takes is
 * rounded from it once, after whatever cancels has cancelled: above all the dominance, the
 * difference of the diagonal and the sums of off-diagonal magnitudes. Immutable.
 */
public final class ExactMatrix {
  final ExactOffDiagonal entries;
  final DecimalList diagonal;
  final double[] diagonalUncertainty;
  final PrintedPrecision printing;
  private final DecimalList rowSums;
  private final DecimalList columnSums;

  private ExactMatrix(
      ExactOffDiagonal entries,
      DecimalList diagonal,
      double[] diagonalUncertainty,
      PrintedPrecision printing,
      DecimalList rowSums,
      DecimalList columnSums) {
    this.entries = entries;
    this.diagonal = diagonal;
    this.diagonalUncertainty = diagonalUncertainty;
    this.printing = printing;
    this.rowSums = rowSums;
    this.columnSums = columnSums;
  }

  static ExactMatrix of(
      ExactOffDiagonal entries,
      DecimalList diagonal,
      double[] diagonalUncertainty,
      PrintedPrecision printing) {
    DecimalList rowSums = entries.rowSums(false);
    DecimalList columnSums =
        entries.rounded().symmetric() ? rowSums : entries.transpose().rowSums(false);
    return new ExactMatrix(entries, diagonal, diagonalUncertainty, printing, rowSums, columnSums);
  }

  public static ExactMatrix identity(int size) {
    DecimalList ones = new DecimalList();
    for (int i = 0; i < size; i++) {
      ones.append(1);
    }
    return ofDiagonal(ones);
  }

  private static ExactMatrix ofDiagonal(DecimalList diagonal) {
    int n = diagonal.size();
    ExactOffDiagonal none = new ExactOffDiagonal.Builder(n, 0, new DecimalList()).build();
    return of(none, diagonal, new double[n], new PrintedPrecision());
  }

  public int size() {
    return offDiagonal().size();
  }

  /** Each entry is the double nearest to the file's. */
  public OffDiagonal offDiagonal() {
    return entries.rounded();
  }

  public boolean isSymmetric() {
    return offDiagonal().symmetric();
  }

  public boolean isDiagonal() {
    return offDiagonal().column().length == 0;
  }

  /** Whether each row, or its column, has an entry. */
  public boolean[] occupiedRows() {
    OffDiagonal off = offDiagonal();
    double[] own = diagonal();
    boolean[] occupied = new boolean[size()];
    for (int i = 0; i < occupied.length; i++) {
      occupied[i] = own[i] != 0 || off.start()[i] < off.start()[i + 1];
    }
    for (int j : off.column()) {
      occupied[j] = true;
    }
    return occupied;
  }

  /** The diagonal. An entry that a double cannot hold is NaN. */
  public double[] diagonal() {
    return combine(new BitSet(), null);
  }

  /**
   * The v of S A, or of S Aᵀ, where S negates some rows. An entry that a double cannot hold is NaN.
   */
  public double[] dominance(BitSet negatedRows, boolean transposed) {
    return combine(negatedRows, transposed ? columnSums : rowSums);
  }

  /**
   * A symmetric matrix in double-double. An entry and its image that differ only past a double's
   * digits are averaged, which moves no eigenvalue to first order.
   */
  public PreciseMatrix precise() {
    return new PreciseMatrix(
        offDiagonal(), entries.symmetricRemainders(), diagonal(), diagonalRemainders());
  }

  private double[] diagonalRemainders() {
    DecimalAccumulator entry = new DecimalAccumulator();
    double[] low = new double[size()];
    for (int i = 0; i < low.length; i++) {
      entry.clear();
      diagonal.addTo(entry, 1, i);
      low[i] = entry.remainder(entry.round());
    }
    return low;
  }

  /** Whether the digits leave no doubt about any entry. */
  public boolean isExact() {
    return printing.isExact() && Arrays.stream(diagonalUncertainty).allMatch(doubt -> doubt == 0);
  }

  /**
   * How far each entry may be from the one that was meant, given the digits of its file. Where the
   * diagonal was rebuilt, its part is that of v alone.
   */
  public AssembledMatrix uncertainty() {
    OffDiagonal off = offDiagonal();
    double[] amounts = new double[off.value().length];
    Arrays.setAll(amounts, p -> entries.uncertainty(p, printing));
    return new AssembledMatrix(
        new OffDiagonal(off.start(), off.column(), amounts, off.symmetric(), null),
        diagonalUncertainty);
  }

  /** The most that printing can have moved the v of a row whose diagonal is the file's own. */
  public double printedRounding(double diagonalEntry, int offDiagonalEntries) {
    return printing.rounding(diagonalEntry, offDiagonalEntries);
  }

  public ExactMatrix transpose() {
    return new ExactMatrix(
        entries.transpose(), diagonal, diagonalUncertainty, printing, columnSums, rowSums);
  }

  public ExactMatrix negated() {
    DecimalList opposite = new DecimalList();
    DecimalAccumulator entry = new DecimalAccumulator();
    for (int i = 0; i < size(); i++) {
      entry.clear();
      diagonal.addTo(entry, -1, i);
      opposite.append(entry);
    }
    return withOffDiagonalNegated().withDiagonal(opposite, diagonalUncertainty);
  }

  /** The matrix with the sign of every off-diagonal entry changed. */
  public ExactMatrix withOffDiagonalNegated() {
    return new ExactMatrix(
        entries.as(offDiagonal().negated()),
        diagonal,
        diagonalUncertainty,
        printing,
        rowSums,
        columnSums);
  }

  /** D(M, v) for this matrix's M, with v from the diagonal of another, or else zero. */
  public ExactMatrix withDominance(@Nullable ExactMatrix v) {
    if (v == null) {
      return withDiagonal(rowSums, new double[size()]);
    }
    DecimalList sums = new DecimalList();
    DecimalAccumulator sum = new DecimalAccumulator();
    for (int i = 0; i < size(); i++) {
      sum.clear();
      rowSums.addTo(sum, 1, i);
      v.diagonal.addTo(sum, 1, i);
      sums.append(sum);
    }
    return withDiagonal(sums, v.diagonalUncertainty);
  }

  /** The matrix with the diagonal that makes each row sum to zero. */
  public ExactMatrix withZeroRowSums() {
    return withDiagonal(entries.rowSums(true), new double[size()]);
  }

  /** The diagonal matrix of the rows' off-diagonal magnitudes, with 1 where a row has none. */
  public ExactMatrix degrees() {
    DecimalList degrees = new DecimalList();
    DecimalAccumulator sum = new DecimalAccumulator();
    for (int i = 0; i < size(); i++) {
      sum.clear();
      rowSums.addTo(sum, 1, i);
      if (sum.signum() == 0) {
        sum.add(1);
      }
      degrees.append(sum);
    }
    return ofDiagonal(degrees);
  }

  ExactMatrix withDiagonal(DecimalList other, double[] uncertainty) {
    return new ExactMatrix(entries, other, uncertainty, printing, rowSums, columnSums);
  }

  private double[] combine(BitSet negatedRows, @Nullable DecimalList subtracted) {
    DecimalAccumulator sum = new DecimalAccumulator();
    double[] result = new double[size()];
    for (int i = 0; i < result.length; i++) {
      sum.clear();
      diagonal.addTo(sum, negatedRows.get(i) ? -1 : 1, i);
      if (subtracted != null) {
        subtracted.addTo(sum, -1, i);
      }
      double rounded = sum.round();
      result[i] = sum.fits(rounded) ? rounded : Double.NaN;
    }
    return result;
  }
}
