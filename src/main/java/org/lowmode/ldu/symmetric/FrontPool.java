package org.lowmode.ldu.symmetric;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.lowmode.base.Parallel;

/** Hands out zero fronts to one thread. Small ones are used again while they are in the cache. */
final class FrontPool {
  /** What the idle fronts of a pool hold, at most, for a factorization of one layer. */
  static final long IDLE_BYTES = 24 << 20;

  private static final int MOST_IDLE = 8;

  private final boolean signed;
  private final int threads;
  private final SparePages spare;

  /** Idle fronts by the logarithm of their array's length. */
  private final List<ArrayDeque<SymmetricFront>> idle = new ArrayList<>();

  FrontPool(boolean signed, int threads, SparePages spare) {
    this.spare = spare;
    this.signed = signed;
    this.threads = threads;
    for (int size = 0; size <= sizeClass(SymmetricFront.PAGE); size++) {
      idle.add(new ArrayDeque<>(MOST_IDLE));
    }
  }

  private static int sizeClass(int order) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(SymmetricFront.length(order, 0) - 1);
  }

  SymmetricFront take(int order) {
    if (order > SymmetricFront.PAGE) {
      int pages = SymmetricFront.pageCount(order);
      SymmetricFront front =
          new SymmetricFront(order, pages, signed ? new SymmetricFront(order, pages, null) : null);
      Parallel.forEach(threads, pages, page -> front.allocate(page, spare));
      return front;
    }
    int size = sizeClass(order);
    SymmetricFront front = idle.get(size).pollLast();
    if (front == null) {
      int length = Math.min(1 << size, SymmetricFront.length(SymmetricFront.PAGE, 0));
      front = new SymmetricFront(length, signed ? new SymmetricFront(length, null) : null);
    }
    front.reset(order);
    return front;
  }

  void give(SymmetricFront front) {
    if (front.order() <= SymmetricFront.PAGE) {
      ArrayDeque<SymmetricFront> stack = idle.get(sizeClass(front.order()));
      if (stack.size() < MOST_IDLE) {
        stack.addLast(front);
      }
    } else {
      front.releaseBefore(front.order() + SymmetricFront.PAGE - 1, spare);
    }
  }
}
