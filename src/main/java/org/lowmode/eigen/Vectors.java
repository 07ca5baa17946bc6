package org.lowmode.eigen;

import org.jspecify.annotations.Nullable;

/** Entrywise operations on vectors. */
public final class Vectors {
  private Vectors() {}

  public static void scale(double[] x, double factor) {
    if (factor != 1) {
      for (int i = 0; i < x.length; i++) {
        x[i] *= factor;
      }
    }
  }

  /** Multiplies each entry by its weight; null stands for ones. */
  public static void weigh(double[] x, double @Nullable [] weights) {
    if (weights != null) {
      for (int i = 0; i < x.length; i++) {
        x[i] *= weights[i];
      }
    }
  }

  /** Adds a multiple of x to y. */
  public static void add(double[] y, double factor, double[] x) {
    for (int i = 0; i < y.length; i++) {
      y[i] += factor * x[i];
    }
  }

  /** The largest magnitude, or NaN if there is a NaN. */
  public static double largest(double[] x) {
    // Magnitudes order as their bit patterns do, with NaN last; this loop has no slow branch.
    long most = 0;
    for (double entry : x) {
      most = Math.max(most, Double.doubleToRawLongBits(entry) & Long.MAX_VALUE);
    }
    return Double.longBitsToDouble(most);
  }

  /** The power of two that brings the largest magnitude near 1, where squares cannot overflow. */
  public static double unitScale(double[] x) {
    return Math.scalb(1.0, -Math.getExponent(largest(x)));
  }

  public static double[] squareRoots(double[] x) {
    double[] roots = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      roots[i] = Math.sqrt(x[i]);
    }
    return roots;
  }
}
