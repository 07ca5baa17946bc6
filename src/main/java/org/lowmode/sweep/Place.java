package org.lowmode.sweep;

/**
 * Where a user wrote something.
 *
 * @param line from 1; 0 where there are no lines
 */
record Place(String source, int line) {
  static final Place COMMAND_LINE = new Place("command line", 0);

  @Override
  public String toString() {
    return line == 0 ? source : source + ":" + line;
  }
}
