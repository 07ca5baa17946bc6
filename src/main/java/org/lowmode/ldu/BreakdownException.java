package org.lowmode.ldu;

/** A factorization met a pivot that it cannot divide by. */
public final class BreakdownException extends ArithmeticException {
  private static final long serialVersionUID = 1L;

  public BreakdownException(String message) {
    super(message);
  }
}
