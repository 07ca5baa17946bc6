package org.lowmode.base;

/** Thrown in place of an allocation that would pass a case's memory limit. */
public final class TooLargeException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final long neededBytes;

  public TooLargeException(long neededBytes, long allowedBytes) {
    super("needs " + (neededBytes >> 20) + " MiB but may use " + (allowedBytes >> 20) + " MiB");
    this.neededBytes = neededBytes;
  }

  public long neededBytes() {
    return neededBytes;
  }
}
