package org.lowmode.order;

/** An order of elimination as it grows, with an upper estimate of the factor that it gives. */
final class Elimination {
  final int[] order;
  int length;

  /** The entries of the factor, its diagonal included. */
  double fill;

  /** The sum of the squared lengths of the factor's columns. */
  double work;

  Elimination(int size) {
    order = new int[size];
  }

  void add(int vertex) {
    order[length++] = vertex;
  }

  /** Counts a dense block of pivots, each coupled to the same later vertices. */
  void countBlock(double pivots, double later) {
    fill += pivots * (later + (pivots + 1) / 2);
    work += pivots * (later * later + later * pivots + pivots * pivots / 3);
  }
}
