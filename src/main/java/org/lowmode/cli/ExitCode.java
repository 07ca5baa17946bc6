package org.lowmode.cli;

/** The exit codes of every command. */
final class ExitCode {
  static final int OK = 0;
  static final int FAILURE = 1;
  static final int BAD_INPUT = 2;

  /** The command finished, but some case is not ok. */
  static final int FAULTY_CASES = 3;

  private ExitCode() {}
}
