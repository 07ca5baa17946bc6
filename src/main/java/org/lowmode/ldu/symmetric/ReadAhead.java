package org.lowmode.ldu.symmetric;

/**
 * Pulls the next stretch of an array into the cache, as Java has no prefetch instruction. Short
 * columns of L are read in too broken a pattern for the processor to foresee, and each would wait
 * for memory alone; one tight loop has many cache lines on their way at once.
 */
final class ReadAhead {
  private static final int STRETCH = 4096;
  private static final int LINE = 8;

  /** The processor follows a longer run by itself. */
  private static final int LONG_RUN = 1600;

  private final double[] values;
  private final int lowest;
  private final int limit;
  private int reached;

  @SuppressWarnings("UnusedVariable") // Without it the compiler would drop the reads.
  private double sink;

  /** Stays between two indices. */
  ReadAhead(double[] values, int lowest, int limit) {
    this.lowest = lowest;
    this.limit = limit;
    this.values = values;
  }

  void startAt(int index) {
    reached = index;
  }

  /** Announces a run that is read next, on the way up. */
  void up(int from, int length) {
    if (length >= LONG_RUN) {
      reached = from + length;
    } else if (from + length > reached) {
      int end = Math.min(limit, from + length + STRETCH);
      touch(reached, (end - reached) / (2 * LINE), LINE);
      reached = end;
    }
  }

  /** Announces a run that is read next, on the way down. */
  void down(int to, int length) {
    if (length >= LONG_RUN) {
      reached = to - length;
    } else if (to - length < reached) {
      int end = Math.max(lowest, to - length - STRETCH);
      touch(reached - 1, (reached - end) / (2 * LINE), -LINE);
      reached = end;
    }
  }

  private void touch(int from, int pairs, int step) {
    double even = 0;
    double odd = 0;
    for (int k = 0, i = from; k < pairs; k++, i += 2 * step) {
      even += values[i];
      odd += values[i + step];
    }
    sink = even + odd;
  }
}
