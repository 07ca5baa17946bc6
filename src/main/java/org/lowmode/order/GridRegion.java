package org.lowmode.order;

import java.util.Arrays;
import org.lowmode.matrix.Grid;

/**
 * A set of a grid's nodes, held as runs along x, so that cutting it costs far less than visiting
 * its nodes. The unknowns of a run have consecutive numbers.
 */
final class GridRegion {
  private static final int X = 0;
  private static final int Y = 1;
  private static final int Z = 2;
  private static final int LENGTH = 3;
  private static final int UNKNOWN = 4;
  private static final int FIELDS = 5;

  /**
   * The planes on which a x + b y + c z is constant. That constant is a node's level; a is 0 or 1.
   */
  record Direction(int a, int b, int c) {
    /** Bit 0, 1 or 2 is set where the level depends on x, y or z. */
    int axes() {
      return a | Math.abs(b) << 1 | Math.abs(c) << 2;
    }
  }

  private int[] runs;
  private int used;
  private int size;

  private GridRegion(int capacity) {
    runs = new int[capacity];
  }

  static GridRegion of(Grid grid) {
    GridRegion region = new GridRegion(FIELDS);
    int[] nodes = grid.nodes();
    int nx = grid.nx();
    int n = nodes == null ? nx * grid.ny() * grid.nz() : nodes.length;
    for (int unknown = 0; unknown < n; ) {
      int node = nodes == null ? unknown : nodes[unknown];
      int x = node % nx;
      int length = nodes == null ? nx : 1;
      while (nodes != null
          && x + length < nx
          && unknown + length < n
          && nodes[unknown + length] == node + length) {
        length++;
      }
      region.add(x, node / nx % grid.ny(), node / nx / grid.ny(), length, unknown);
      unknown += length;
    }
    return region;
  }

  private void add(int x, int y, int z, int length, int unknown) {
    if (used == runs.length) {
      runs = Arrays.copyOf(runs, 2 * used);
    }
    runs[used + X] = x;
    runs[used + Y] = y;
    runs[used + Z] = z;
    runs[used + LENGTH] = length;
    runs[used + UNKNOWN] = unknown;
    used += FIELDS;
    size += length;
  }

  int size() {
    return size;
  }

  private int level(int run, Direction d) {
    return d.a * runs[run + X] + d.b * runs[run + Y] + d.c * runs[run + Z];
  }

  int lowestLevel(Direction d) {
    int lowest = Integer.MAX_VALUE;
    for (int run = 0; run < used; run += FIELDS) {
      lowest = Math.min(lowest, level(run, d));
    }
    return lowest;
  }

  /**
   * Adds to {@code steps} how many more nodes each level has than the one before, from the lowest
   * level on. Returns the number of levels; one more entry than that is written.
   */
  int countLevels(Direction d, int lowest, int[] steps) {
    int levels = 0;
    for (int run = 0; run < used; run += FIELDS) {
      int from = level(run, d) - lowest;
      int length = runs[run + LENGTH];
      int to = from + (d.a == 0 ? 1 : length);
      int each = d.a == 0 ? length : 1;
      steps[from] += each;
      steps[to] -= each;
      levels = Math.max(levels, to);
    }
    return levels;
  }

  /** The nodes whose level is at least {@code from} and below {@code to}. */
  GridRegion slice(Direction d, long from, long to) {
    GridRegion slice = new GridRegion(Math.max(used, FIELDS));
    for (int run = 0; run < used; run += FIELDS) {
      int level = level(run, d);
      int start = 0;
      int end = runs[run + LENGTH];
      if (d.a != 0) {
        start = (int) Math.min(end, Math.max(0, from - level));
        end = (int) Math.max(0, Math.min(end, to - level));
      } else if (level < from || level >= to) {
        continue;
      }
      if (start < end) {
        slice.add(
            runs[run + X] + start,
            runs[run + Y],
            runs[run + Z],
            end - start,
            runs[run + UNKNOWN] + start);
      }
    }
    return slice;
  }

  /** Writes the unknowns from an index on: first those where x + y + z is odd, then the others. */
  void write(int[] order, int at) {
    int next = at;
    for (int parity = 1; parity >= 0; parity--) {
      for (int run = 0; run < used; run += FIELDS) {
        int skip = (runs[run + X] + runs[run + Y] + runs[run + Z] + parity) & 1;
        for (int i = skip; i < runs[run + LENGTH]; i += 2) {
          order[next++] = runs[run + UNKNOWN] + i;
        }
      }
    }
  }
}
