package org.lowmode.ldu;

import static java.lang.Math.fma;

import java.util.Arrays;

/** Forward and back substitution with one part of L, on that part's short vector. */
final class PartSolver {
  private final Part part;
  private final Kernel kernel;
  private final int[] first;
  private final int[] rowStart;
  private final int[] rows;
  private final int[] order;
  private final int firstColumn;
  private final int columns;

  /** The entries of -L, so that substitution adds. */
  private final double[] values;

  private final double[] work;

  /** What the sums into {@link #work} round away; empty unless the part has a hub. */
  private final double[] roundoff;

  /** The entries of the vector at one supernode's columns and rows. */
  private final double[] front;

  private final double[] scratch = new double[Kernel.SCRATCH];

  PartSolver(Supernodes tree, Part part, double[] values, Kernel kernel) {
    this.part = part;
    this.values = values;
    this.kernel = kernel;
    first = tree.first();
    rowStart = tree.rowStart();
    order = tree.order();
    rows = part.rows();
    firstColumn = first[part.from()];
    columns = first[part.to()] - firstColumn;
    work = new double[columns + part.outside().length];
    roundoff = new double[part.hasHub() ? work.length : 0];
    front = new double[part.largestFront() + Kernel.LANES];
  }

  /** Reads the part's columns from x. */
  void load(double[] x) {
    for (int j = 0; j < columns; j++) {
      work[j] = x[order[firstColumn + j]];
    }
  }

  /** Writes the part's columns to x. */
  void save(double[] x) {
    for (int j = 0; j < columns; j++) {
      x[order[firstColumn + j]] = work[j];
    }
  }

  void divide(double[] pivots) {
    for (int j = 0; j < columns; j++) {
      work[j] /= pivots[firstColumn + j];
    }
  }

  void divideByRoots(double[] pivots) {
    for (int j = 0; j < columns; j++) {
      work[j] /= Math.sqrt(pivots[firstColumn + j]);
    }
  }

  /** Adds to x what {@link #forward} found for the rows of later parts. */
  void passOn(double[] x) {
    int[] outside = part.outside();
    for (int i = 0; i < outside.length; i++) {
      x[outside[i]] += work[columns + i];
    }
  }

  void forward() {
    Arrays.fill(work, columns, work.length, 0);
    Arrays.fill(roundoff, 0);
    int p = 0;
    int q = 0;
    for (int s = part.from(); s < part.to(); s++) {
      int column = first[s] - firstColumn;
      int width = first[s + 1] - first[s];
      int count = rowStart[s + 1] - rowStart[s];
      if (width == 1 && roundoff.length == 0) {
        double y = work[column];
        for (int i = 0; i < count; i++) {
          work[rows[q + i]] = fma(values[p + i], y, work[rows[q + i]]);
        }
        p += count;
      } else {
        p = forward(column, width, count, p, q);
      }
      q += count;
    }
    for (int i = columns; i < roundoff.length; i++) {
      work[i] += roundoff[i];
    }
  }

  /** Takes one supernode, whose entries start at p and rows at q. Returns where its entries end. */
  private int forward(int column, int width, int count, int start, int q) {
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
      kernel.addColumns(
          end - group, size - end, values, p, size - end, work, column + group, t, end);
      p += (end - group) * (size - end);
    }
    for (int i = 0; i < count && roundoff.length > 0; i++) {
      double old = work[rows[q + i]];
      roundoff[rows[q + i]] += Dense.roundoff(old, t[width + i], old + t[width + i]);
    }
    for (int i = 0; i < count; i++) {
      work[rows[q + i]] += t[width + i];
    }
    return p;
  }

  /** Substitutes back, given that x holds the solution at the rows of later parts. */
  void backward(double[] x) {
    int[] outside = part.outside();
    for (int i = 0; i < outside.length; i++) {
      work[columns + i] = x[outside[i]];
    }
    int p = part.entries();
    int q = rows.length;
    for (int s = part.to() - 1; s >= part.from(); s--) {
      int column = first[s] - firstColumn;
      int width = first[s + 1] - first[s];
      int count = rowStart[s + 1] - rowStart[s];
      q -= count;
      if (width == 1 && count <= 2 * Kernel.LANES) {
        p -= count;
        double sum = 0;
        for (int i = count - 1; i >= 0; i--) {
          sum = fma(values[p + i], work[rows[q + i]], sum);
        }
        work[column] += sum;
      } else {
        p = backward(column, width, count, p, q);
      }
    }
  }

  /** Takes one supernode, whose entries end at p. Returns where they start. */
  private int backward(int column, int width, int count, int stop, int q) {
    double[] t = front;
    int size = width + count;
    for (int i = 0; i < count; i++) {
      t[width + i] = work[rows[q + i]];
    }
    Arrays.fill(t, size, size + Kernel.LANES, 0);
    int p = stop;
    for (int group = (width - 1) & -Kernel.GROUP; group >= 0; group -= Kernel.GROUP) {
      int end = Math.min(group + Kernel.GROUP, width);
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
