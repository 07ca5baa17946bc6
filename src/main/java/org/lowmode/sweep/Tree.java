package org.lowmode.sweep;

import java.util.List;

/** What a user wrote, before any meaning is given to it. Numbers are still text. */
sealed interface Tree {
  Place place();

  /**
   * A scalar.
   *
   * @param text empty where the value is missing
   * @param glued whether it follows a comma with no space between, as a decimal's digits would
   */
  record Text(Place place, String text, boolean glued) implements Tree {
    Text(Place place, String text) {
      this(place, text, false);
    }
  }

  /** A list. */
  record Items(Place place, List<Tree> items) implements Tree {}

  /** A mapping, in the order written and with any repeated keys. */
  record Table(Place place, List<Pair> pairs) implements Tree {}

  /** A key of a mapping and its value. */
  record Pair(Place place, String key, Tree value) {}
}
