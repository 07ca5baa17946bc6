package org.lowmode.ldu;

import java.util.Locale;

/** How the accurate factorization of a nonsymmetric matrix picks its pivots. */
public enum Pivoting {
  /** The fill-reducing order for an M-matrix, which needs no pivoting; else column dominance. */
  AUTO,
  /** The largest diagonal entry among the rows that the pivot touches. */
  DIAGONAL,
  /** A diagonal entry that is at least the sum of the magnitudes in its column. */
  COLUMN_DOMINANCE;

  /** The spelling in job files. */
  public String word() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public static Pivoting ofWord(String word) {
    return valueOf(word.toUpperCase(Locale.ROOT).replace('-', '_'));
  }
}
