package org.lowmode.ldu.symmetric;

import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * The pages of large fronts that are no longer used, for all the threads of a factorization. Taking
 * one again spares the system a fresh piece of memory, and the collector a copy of it. They are
 * held softly, so they never count against the heap.
 */
final class SparePages {
  /** Lengths are multiples of this, a mebibyte, so that few kinds serve all fronts. */
  private static final int STEP = 1 << 17;

  /** Longer pages belong to the few fronts at the top, so that their lengths hardly ever recur. */
  private static final int LONGEST = 16 * STEP;

  private final Map<Integer, Queue<SoftReference<double[]>>> byLength = new ConcurrentHashMap<>();

  /** The length of the array that holds a page. */
  static int roundedUp(int length) {
    return length > LONGEST ? length : (length + STEP - 1) / STEP * STEP;
  }

  /** An array that starts with this many zeros. */
  double[] take(int length) {
    Queue<SoftReference<double[]>> spare = ofLength(roundedUp(length));
    for (SoftReference<double[]> next = spare.poll(); next != null; next = spare.poll()) {
      double[] page = next.get();
      if (page != null) {
        Arrays.fill(page, 0, length, 0);
        return page;
      }
    }
    return new double[roundedUp(length)];
  }

  void give(double[] page) {
    if (page.length > 0 && page.length <= LONGEST) {
      ofLength(page.length).add(new SoftReference<>(page));
    }
  }

  private Queue<SoftReference<double[]>> ofLength(int length) {
    return byLength.computeIfAbsent(length, unused -> new ConcurrentLinkedQueue<>());
  }
}
