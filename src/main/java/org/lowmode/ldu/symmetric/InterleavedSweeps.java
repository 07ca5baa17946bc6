package org.lowmode.ldu.symmetric;

import static org.lowmode.kernel.BlockKernel.VECTORS;

import java.util.Arrays;
import org.lowmode.kernel.Blas;
import org.lowmode.kernel.Kernel;
import org.lowmode.kernel.Kernels;
import org.lowmode.kernel.PanelKernel;
import org.lowmode.order.Supernodes;

/**
 * What {@link SolveBlockSweeps} does, for a panel in one pass over the block's entries. Its sums
 * run in another order, so the results differ from those by rounding.
 */
final class InterleavedSweeps implements Sweeps {
  private final Supernodes tree;
  private final SolveBlock block;
  private final double[] values;
  private final int base;
  private final double[] pivots;
  private final int firstColumn;
  private final int columns;

  /** 0, 1, 2, and so on: the rows of a supernode's own columns. */
  private final int[] consecutive;

  private final double[] work;
  private final ReadAhead ahead;

  InterleavedSweeps(
      Supernodes tree,
      SolveBlock block,
      double[] values,
      int base,
      double[] pivots,
      int[] consecutive) {
    this.tree = tree;
    this.block = block;
    this.values = values;
    this.base = base;
    this.pivots = pivots;
    this.consecutive = consecutive;
    firstColumn = tree.first()[block.from()];
    columns = tree.first()[block.to()] - firstColumn;
    work = new double[(columns + block.outside().length) * VECTORS];
    ahead = new ReadAhead(values, base, base + block.entries());
  }

  @Override
  public void load(double[] panel) {
    pick(panel, tree.order(), firstColumn, columns, 0);
  }

  private void pick(double[] panel, int[] rows, int at, int count, int firstRow) {
    for (int i = 0; i < count; i++) {
      System.arraycopy(panel, rows[at + i] * VECTORS, work, (firstRow + i) * VECTORS, VECTORS);
    }
  }

  @Override
  public void save(double[] panel) {
    int[] order = tree.order();
    for (int j = 0; j < columns; j++) {
      System.arraycopy(work, j * VECTORS, panel, order[firstColumn + j] * VECTORS, VECTORS);
    }
  }

  @Override
  public void divide() {
    Kernels.panelForWork(0).divideRows(work, pivots);
  }

  @Override
  public void divideByRoots() {
    Kernels.panelForWork(0).divideRows(work, Blas.squareRoots(pivots));
  }

  @Override
  public void forward() {
    PanelKernel kernel = Kernels.panelForWork(0);
    Arrays.fill(work, columns * VECTORS, work.length, 0);
    ahead.startAt(base);
    for (int s = block.from(), p = base, q = 0; s < block.to(); q += tree.rowCount(s++)) {
      p = forward(kernel, tree.first()[s] - firstColumn, tree.width(s), tree.rowCount(s), p, q);
    }
  }

  private int forward(PanelKernel kernel, int column, int width, int count, int start, int q) {
    int p = start;
    for (int group = 0; group < width; group += Kernel.GROUP) {
      int end = Math.min(group + Kernel.GROUP, width);
      if (end - group > 1) {
        kernel.forward(end - group, values, p, work, column + group);
        p += triangle(end - group);
      }
      int length = width - end + count;
      ahead.up(p, (end - group) * length);
      if (end < width) {
        kernel.scatter(
            end - group,
            width - end,
            values,
            p,
            length,
            consecutive,
            column + end,
            work,
            column + group);
      }
      kernel.scatter(
          end - group,
          count,
          values,
          p + width - end,
          length,
          block.rows(),
          q,
          work,
          column + group);
      p += (end - group) * length;
    }
    return p;
  }

  @Override
  public void passOn(double[] panel) {
    int[] outside = block.outside();
    for (int p = 0; p < outside.length * VECTORS; p++) {
      panel[outside[p / VECTORS] * VECTORS + p % VECTORS] += work[columns * VECTORS + p];
    }
  }

  @Override
  public void backward(double[] panel) {
    PanelKernel kernel = Kernels.panelForWork(0);
    pick(panel, block.outside(), 0, block.outside().length, columns);
    int p = base + block.entries();
    ahead.startAt(p);
    for (int s = block.to() - 1, q = block.rows().length; s >= block.from(); s--) {
      q -= tree.rowCount(s);
      p = backward(kernel, tree.first()[s] - firstColumn, tree.width(s), tree.rowCount(s), p, q);
    }
  }

  private int backward(PanelKernel kernel, int column, int width, int count, int stop, int q) {
    int p = stop;
    for (int group = (width - 1) & -Kernel.GROUP; group >= 0; group -= Kernel.GROUP) {
      int end = Math.min(group + Kernel.GROUP, width);
      int length = width - end + count;
      ahead.down(p, (end - group) * length);
      p -= (end - group) * length;
      if (end < width) {
        kernel.gather(
            end - group,
            width - end,
            values,
            p,
            length,
            consecutive,
            column + end,
            work,
            column + group);
      }
      kernel.gather(
          end - group,
          count,
          values,
          p + width - end,
          length,
          block.rows(),
          q,
          work,
          column + group);
      if (end - group > 1) {
        p -= triangle(end - group);
        kernel.backward(end - group, values, p, work, column + group);
      }
    }
    return p;
  }

  private static int triangle(int count) {
    return count * (count - 1) / 2;
  }
}
