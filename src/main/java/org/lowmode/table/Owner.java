package org.lowmode.table;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Instant;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The process behind a run.
 *
 * @param startedAt its start in epoch seconds, which tells it from a later one with its number
 */
record Owner(String host, long pid, long startedAt) {
  private static final Pattern TEXT = Pattern.compile("(\\S+) (\\d{1,18}) (\\d{1,18})\n");
  private static final String HOST = hostName();

  /** Two processes may compute a start time this differently. */
  private static final int START_SLACK_SECONDS = 2;

  static Owner current() {
    ProcessHandle process = ProcessHandle.current();
    return new Owner(HOST, process.pid(), startOf(process));
  }

  /** Empty for a file that a crash cut short. */
  static Optional<Owner> parse(String text) {
    Matcher fields = TEXT.matcher(text);
    return fields.matches()
        ? Optional.of(
            new Owner(
                fields.group(1), Long.parseLong(fields.group(2)), Long.parseLong(fields.group(3))))
        : Optional.empty();
  }

  String text() {
    return host + " " + pid + " " + startedAt + "\n";
  }

  /** Whether this machine can see that the process is gone. */
  boolean hasEnded() {
    return host.equals(HOST) && !isRunningHere();
  }

  boolean isRunningHere() {
    // A killed process that its parent has not yet reaped still has a number, but no command.
    return host.equals(HOST)
        && ProcessHandle.of(pid)
            .filter(process -> process.info().command().isPresent())
            .filter(process -> Math.abs(startOf(process) - startedAt) <= START_SLACK_SECONDS)
            .isPresent();
  }

  @Override
  public String toString() {
    return "process " + pid + " on " + host;
  }

  private static long startOf(ProcessHandle process) {
    return process.info().startInstant().map(Instant::getEpochSecond).orElse(0L);
  }

  private static String hostName() {
    try {
      return InetAddress.getLocalHost().getHostName();
    } catch (UnknownHostException e) {
      return "unknown-host";
    }
  }
}
