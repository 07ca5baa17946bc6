package org.lowmode.ldu.symmetric;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.lowmode.kernel.Kernel;

/**
 * The dense lower triangle W = -A on a supernode's columns and rows. One more row, the dominance
 * row, holds v: eliminating a column updates v exactly as it does an off-diagonal entry, and a
 * pivot is the sum of its column below the diagonal.
 *
 * <p>Entry (i, j) is {@code array(j)[offset(j) + i]}. For the padded kernels, {@link Kernel#LANES}
 * zeros follow the dominance row, spare columns follow the last, and tiles may write above the
 * diagonal.
 */
final class SymmetricFront {
  /** Columns to an array, so that no array limits the size of a front. */
  static final int PAGE = 512;

  /** How far above the diagonal a tile can start. */
  private static final int HEADROOM = 24;

  private static final double[] RELEASED = {};

  /**
   * With entries of both signs, W is this front less that one. Each sums terms of one sign only,
   * and they meet when a column becomes the pivot's.
   */
  final @Nullable SymmetricFront oppositeSigns;

  private final double[][] pages;
  private int order;

  /** A front on one array, which can be {@link #reset} to any order that fits. */
  SymmetricFront(int length, @Nullable SymmetricFront oppositeSigns) {
    this.oppositeSigns = oppositeSigns;
    pages = new double[][] {new double[length]};
  }

  /** A front on several arrays, which must each be {@link #allocate}d. */
  SymmetricFront(int order, int pageCount, @Nullable SymmetricFront oppositeSigns) {
    this.oppositeSigns = oppositeSigns;
    this.order = order;
    pages = new double[pageCount][];
  }

  static int pageCount(int order) {
    return (order + PAGE - 1) / PAGE;
  }

  /** The length of the array for one page of a front. */
  static int length(int order, int page) {
    int columns = Math.min(PAGE, order - page * PAGE + Kernel.LANES);
    return Math.multiplyExact(columns, order + 1 + Kernel.LANES - topRow(page));
  }

  private static int topRow(int page) {
    return Math.max(0, page * PAGE - HEADROOM);
  }

  void allocate(int page, SparePages spare) {
    pages[page] = spare.take(length(order, page));
    if (oppositeSigns != null) {
      oppositeSigns.allocate(page, spare);
    }
  }

  /** Makes this a zero front of a new order. */
  void reset(int newOrder) {
    order = newOrder;
    int stride = stride(0);
    if (order <= 64) {
      Arrays.fill(pages[0], 0, order * stride, 0);
    } else {
      for (int j = 0; j < order; j++) {
        Arrays.fill(pages[0], j * stride + j, (j + 1) * stride, 0);
      }
    }
    if (oppositeSigns != null) {
      oppositeSigns.reset(newOrder);
    }
  }

  /** Gives up the pages that hold only columns before this one. */
  void releaseBefore(int column, SparePages spare) {
    if (pages.length > 1) {
      for (int page = 0; page < column / PAGE; page++) {
        spare.give(pages[page]);
        pages[page] = RELEASED;
      }
      if (oppositeSigns != null) {
        oppositeSigns.releaseBefore(column, spare);
      }
    }
  }

  /** The number of columns, which is also the index of the dominance row. */
  int order() {
    return order;
  }

  double[] array(int column) {
    return pages[column / PAGE];
  }

  /** The distance between neighbouring columns of this one's page. */
  int stride(int column) {
    return order + 1 + Kernel.LANES - topRow(column / PAGE);
  }

  int offset(int column) {
    return column % PAGE * stride(column) - topRow(column / PAGE);
  }

  double get(int row, int column) {
    return array(column)[offset(column) + row];
  }

  void add(int row, int column, double term) {
    array(column)[offset(column) + row] += term;
  }
}
