package org.lowmode.ldu.symmetric;

import static java.lang.Math.fma;

import java.util.Arrays;
import java.util.function.Supplier;
import org.lowmode.kernel.Blas;
import org.lowmode.kernel.Kernel;
import org.lowmode.order.Supernodes;

/**
 * The sweeps for one vector. Half of the columns of a planar grid have four rows; they get
 * straight-line code, as a loop's set-up would outweigh it.
 */
final class SolveBlockSweeps implements Sweeps {
  /** Supernodes of up to this many columns, which are most of them, skip the kernel. */
  private static final int NARROW = 3;

  /** The most rows that such a supernode sums one after another. */
  private static final int SHORT = 32;

  private final SolveBlock block;
  private final Supplier<Kernel> kernels;

  private final int[] first;
  private final int[] rowStart;
  private final int[] rows;
  private final int[] order;
  private final int firstColumn;
  private final int columns;

  /** The entries of -L, so that substitution adds. */
  private final double[] values;

  /** Where those of this block start. */
  private final int base;

  private final ReadAhead ahead;
  private final double[] pivots;
  private final double[] work;

  /** What the sums into {@link #work} round away; empty unless the block has a hub. */
  private final double[] roundoff;

  /** The entries of the vector at one supernode's columns and rows. */
  private final double[] front;

  private final double[] scratch = new double[Kernel.SCRATCH];

  SolveBlockSweeps(
      Supernodes tree,
      SolveBlock block,
      double[] values,
      int base,
      double[] pivots,
      Supplier<Kernel> kernels) {
    this.kernels = kernels;
    this.block = block;
    this.values = values;
    this.base = base;
    ahead = new ReadAhead(values, base, base + block.entries());
    first = tree.first();
    rowStart = tree.rowStart();
    order = tree.order();
    rows = block.rows();
    firstColumn = first[block.from()];
    columns = first[block.to()] - firstColumn;
    this.pivots = Arrays.copyOfRange(pivots, firstColumn, firstColumn + columns);
    work = new double[columns + block.outside().length];
    roundoff = new double[block.hasHub() ? work.length : 0];
    front = new double[block.largestFront() + Kernel.LANES];
  }

  /** The same block for eight vectors at once. */
  InterleavedSweeps interleaved(Supernodes tree, int[] consecutive) {
    return new InterleavedSweeps(tree, block, values, base, pivots, consecutive);
  }

  @Override
  public void load(double[] x) {
    for (int j = 0; j < columns; j++) {
      work[j] = x[order[firstColumn + j]];
    }
  }

  @Override
  public void save(double[] x) {
    for (int j = 0; j < columns; j++) {
      x[order[firstColumn + j]] = work[j];
    }
  }

  @Override
  public void divide() {
    for (int j = 0; j < columns; j++) {
      work[j] /= pivots[j];
    }
  }

  @Override
  public void divideByRoots() {
    for (int j = 0; j < columns; j++) {
      work[j] /= Math.sqrt(pivots[j]);
    }
  }

  @Override
  public void passOn(double[] x) {
    int[] outside = block.outside();
    for (int i = 0; i < outside.length; i++) {
      x[outside[i]] += work[columns + i];
    }
  }

  @Override
  public void forward() {
    Kernel kernel = kernels.get();
    Arrays.fill(work, columns, work.length, 0);
    Arrays.fill(roundoff, 0);
    ahead.startAt(base);
    int p = base;
    int q = 0;
    for (int s = block.from(); s < block.to(); s++) {
      int column = first[s] - firstColumn;
      int width = first[s + 1] - first[s];
      int count = rowStart[s + 1] - rowStart[s];
      ahead.up(p, 0);
      if (width > NARROW || roundoff.length > 0) {
        p = forward(kernel, column, width, count, p, q);
      } else if (width > 1) {
        p = forwardNarrow(column, width, count, p, q);
      } else {
        p = forwardColumn(column, count, p, q);
      }
      q += count;
    }
    for (int i = columns; i < roundoff.length; i++) {
      work[i] += roundoff[i];
    }
  }

  private int forwardColumn(int column, int count, int p, int q) {
    double y = work[column];
    if (count == 4) {
      work[rows[q]] += values[p] * y;
      work[rows[q + 1]] += values[p + 1] * y;
      work[rows[q + 2]] += values[p + 2] * y;
      work[rows[q + 3]] += values[p + 3] * y;
    } else {
      for (int i = 0; i < count; i++) {
        work[rows[q + i]] += values[p + i] * y;
      }
    }
    return p + count;
  }

  /** Takes two or three columns. Of two, the second also stands in for a third of weight zero. */
  private int forwardNarrow(int column, int width, int count, int start, int q) {
    double y0 = work[column];
    double y1 = fma(values[start], y0, work[column + 1]);
    double y2 = 0;
    work[column + 1] = y1;
    int p = start + 1;
    if (width == NARROW) {
      y2 = work[column + 2] + fma(values[p], y0, values[p + 1] * y1);
      work[column + 2] = y2;
      p += 2;
    }
    int last = p + (width - 1) * count;
    for (int i = 0; i < count; i++) {
      work[rows[q + i]] +=
          fma(values[last + i], y2, fma(values[p + count + i], y1, values[p + i] * y0));
    }
    return last + count;
  }

  /** Takes one supernode, whose entries start at p and rows at q. Returns where its entries end. */
  private int forward(Kernel kernel, int column, int width, int count, int start, int q) {
    double[] t = front;
    int size = width + count;
    Arrays.fill(t, 0, size + Kernel.LANES, 0);
    int p = start;
    for (int group = 0; group < width; group += Kernel.GROUP) {
      int end = Math.min(group + Kernel.GROUP, width);
      for (int i = group; i < end; i++) {
        double y = t[i];
        for (int k = group; k < i; k++) {
          y = fma(values[p++], work[column + k], y);
        }
        work[column + i] += roundoff.length == 0 ? y : y + roundoff[column + i];
      }
      ahead.up(p, (end - group) * (size - end));
      kernel.addColumns(
          end - group, size - end, values, p, size - end, work, column + group, t, end);
      p += (end - group) * (size - end);
    }
    for (int i = 0; i < count && roundoff.length > 0; i++) {
      double old = work[rows[q + i]];
      roundoff[rows[q + i]] += Blas.roundoff(old, t[width + i], old + t[width + i]);
    }
    for (int i = 0; i < count; i++) {
      work[rows[q + i]] += t[width + i];
    }
    return p;
  }

  @Override
  public void backward(double[] x) {
    Kernel kernel = kernels.get();
    int[] outside = block.outside();
    for (int i = 0; i < outside.length; i++) {
      work[columns + i] = x[outside[i]];
    }
    int p = base + block.entries();
    ahead.startAt(p);
    int q = rows.length;
    for (int s = block.to() - 1; s >= block.from(); s--) {
      int column = first[s] - firstColumn;
      int width = first[s + 1] - first[s];
      int count = rowStart[s + 1] - rowStart[s];
      q -= count;
      ahead.down(p, 0);
      if (width > NARROW || count > SHORT) {
        p = backward(kernel, column, width, count, p, q);
      } else if (width > 1) {
        p = backwardNarrow(column, width, count, p, q);
      } else {
        p = backwardColumn(column, count, p, q);
      }
    }
  }

  private int backwardColumn(int column, int count, int stop, int q) {
    int p = stop - count;
    double sum = 0;
    if (count == 4) {
      sum =
          fma(values[p + 3], work[rows[q + 3]], values[p + 2] * work[rows[q + 2]])
              + fma(values[p + 1], work[rows[q + 1]], values[p] * work[rows[q]]);
    } else {
      for (int i = count - 1; i >= 0; i--) {
        sum += values[p + i] * work[rows[q + i]];
      }
    }
    work[column] += sum;
    return p;
  }

  private int backwardNarrow(int column, int width, int count, int stop, int q) {
    int p = stop - width * count;
    int last = stop - count;
    double sum0 = 0;
    double sum1 = 0;
    double sum2 = 0;
    for (int i = count - 1; i >= 0; i--) {
      double x = work[rows[q + i]];
      sum2 += values[last + i] * x;
      sum1 += values[p + count + i] * x;
      sum0 += values[p + i] * x;
    }
    if (width == NARROW) {
      double x2 = work[column + 2] + sum2;
      work[column + 2] = x2;
      sum1 = fma(values[--p], x2, sum1);
      sum0 = fma(values[--p], x2, sum0);
    }
    work[column + 1] += sum1;
    work[column] += fma(values[--p], work[column + 1], sum0);
    return p;
  }

  /** Takes one supernode, whose entries end at p. Returns where they start. */
  private int backward(Kernel kernel, int column, int width, int count, int stop, int q) {
    double[] t = front;
    int size = width + count;
    for (int i = 0; i < count; i++) {
      t[width + i] = work[rows[q + i]];
    }
    Arrays.fill(t, size, size + Kernel.LANES, 0);
    int p = stop;
    for (int group = (width - 1) & -Kernel.GROUP; group >= 0; group -= Kernel.GROUP) {
      int end = Math.min(group + Kernel.GROUP, width);
      ahead.down(p, (end - group) * (size - end));
      p -= (end - group) * (size - end);
      kernel.dotColumns(end - group, size - end, values, p, size - end, t, end, scratch);
      for (int k = group; k < end; k++) {
        t[k] = Kernel.total(scratch, (k - group) * Kernel.LANES);
      }
      for (int i = end - 1; i >= group; i--) {
        double x = work[column + i] + t[i];
        work[column + i] = x;
        t[i] = x;
        for (int k = i - 1; k >= group; k--) {
          t[k] = fma(values[--p], x, t[k]);
        }
      }
    }
    return p;
  }
}
