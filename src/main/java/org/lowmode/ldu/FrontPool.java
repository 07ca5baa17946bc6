package org.lowmode.ldu;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.lowmode.base.Team;

/** Hands out zero fronts to one thread. Small ones are used again while they are in the cache. */
final class FrontPool {
  /** What the idle fronts of a pool hold, at most, for a factorization of one layer. */
  static final long IDLE_BYTES = 24 << 20;

  private static final int MOST_IDLE = 8;

  private final boolean twinned;
  private final int threads;

  /** Idle fronts by the logarithm of their array's length. */
  private final List<ArrayDeque<Front>> idle = new ArrayList<>();

  FrontPool(boolean twinned, int threads) {
    this.twinned = twinned;
    this.threads = threads;
    for (int size = 0; size <= sizeClass(Front.PAGE); size++) {
      idle.add(new ArrayDeque<>(MOST_IDLE));
    }
  }

  private static int sizeClass(int order) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(Front.length(order, 0) - 1);
  }

  Front take(int order) {
    if (order > Front.PAGE) {
      int pages = Front.pageCount(order);
      Front front = new Front(order, pages, twinned ? new Front(order, pages, null) : null);
      Team.forEach(threads, pages, front::allocate);
      return front;
    }
    int size = sizeClass(order);
    Front front = idle.get(size).pollLast();
    if (front == null) {
      int length = Math.min(1 << size, Front.length(Front.PAGE, 0));
      front = new Front(length, twinned ? new Front(length, null) : null);
    }
    front.reset(order);
    return front;
  }

  void give(Front front) {
    if (front.order() <= Front.PAGE) {
      ArrayDeque<Front> stack = idle.get(sizeClass(front.order()));
      if (stack.size() < MOST_IDLE) {
        stack.addLast(front);
      }
    }
  }
}
