package org.lowmode.base;

import java.util.Objects;

/** The release of lowmode that is running. */
public final class Version {
  private Version() {}

  /** The version in the jar's manifest; classes outside a jar have none. */
  public static String current() {
    return Objects.requireNonNullElse(
        Version.class.getPackage().getImplementationVersion(), "unpackaged");
  }
}
