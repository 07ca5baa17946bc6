package org.lowmode.order;

import java.util.Arrays;

/** A priority queue for small whole keys. Among equal keys the latest item comes first. */
final class Buckets {
  private static final int NONE = -1;

  private final int[] head;
  private final int[] next;
  private final int[] previous;
  private int lowest;

  Buckets(int items, int largestKey) {
    head = new int[largestKey + 1];
    next = new int[items];
    previous = new int[items];
    clear();
  }

  void add(int item, int key) {
    next[item] = head[key];
    previous[item] = NONE;
    if (head[key] != NONE) {
      previous[head[key]] = item;
    }
    head[key] = item;
    lowest = Math.min(lowest, key);
  }

  void remove(int item, int key) {
    if (previous[item] == NONE) {
      head[key] = next[item];
    } else {
      next[previous[item]] = next[item];
    }
    if (next[item] != NONE) {
      previous[next[item]] = previous[item];
    }
  }

  void clear() {
    Arrays.fill(head, NONE);
    lowest = head.length - 1;
  }

  /** The queue must not be empty. */
  int removeLowest() {
    while (head[lowest] == NONE) {
      lowest++;
    }
    int item = head[lowest];
    remove(item, lowest);
    return item;
  }
}
