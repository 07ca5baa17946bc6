package org.lowmode.sweep;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A column of a table whose rows have type R.
 *
 * @param getter gives a row's value, of the Java class that the type names, or null
 */
public record Column<R>(String name, Type type, Function<R, @Nullable Object> getter) {
  /** What a column holds. */
  public enum Type {
    /** A String. */
    TEXT,
    /** An Integer. */
    INT,
    /** A Long. */
    LONG,
    /** A Double. */
    DOUBLE,
    /** A map from String to Double. */
    NUMBER_MAP,
    /** An Instant. */
    TIMESTAMP
  }
}
