package org.lowmode.sweep;

import java.util.Locale;

/** How a case, or one mode of it, ended. */
public enum Status {
  OK,
  NOT_CONVERGED,
  BREAKDOWN,
  TOO_LARGE,
  FAILED;

  /** The spelling in tables. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Whether a row of this solver went wrong. The baseline is expected to lose its way. */
  public boolean isFault(String solver) {
    boolean expected = this == BREAKDOWN || this == NOT_CONVERGED;
    return this != OK && !(expected && solver.equals("cholesky"));
  }
}
