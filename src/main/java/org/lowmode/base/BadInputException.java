package org.lowmode.base;

import org.jspecify.annotations.Nullable;

/** A mistake that the user can mend. The message gives its place and cause, and is shown as is. */
public final class BadInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  private final @Nullable String key;

  public BadInputException(String message) {
    super(message);
    this.key = null;
  }

  /** A mistake in the value of a job key, so that a job file's reader can add the key's line. */
  public BadInputException(String key, String cause) {
    super(key + ": " + cause);
    this.key = key;
  }

  public @Nullable String key() {
    return key;
  }
}
