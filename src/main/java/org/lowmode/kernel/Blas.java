package org.lowmode.kernel;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.lowmode.base.Parallel;
import org.lowmode.base.Resources;

/**
 * Operations on long vectors. They pass over each vector once, in blocks that stay in the cache.
 * The sums of short runs are added in compensated form, so a dot product's error is a few roundoffs
 * of Σ|xᵢyᵢ| at any length. The bits do not depend on the number of threads.
 */
public final class Blas {
  /** Entries that are summed plainly: 16 to each running sum of the kernel. */
  private static final int RUN = 16 * Kernel.SCRATCH;

  private static final int BLOCK = 8 * RUN;

  /** Entries that one thread takes at a time. */
  private static final int SHARE = 8 * BLOCK;

  private Blas() {}

  public static double dot(double[] x, double[] y, Resources resources) {
    double[] out = new double[1];
    dots(new double[][] {x}, 1, y, out, resources);
    return out[0];
  }

  /** Sets out[i] to basis[i] · x for each i below {@code count}. */
  public static void dots(
      double[][] basis, int count, double[] x, double[] out, Resources resources) {
    Kernel kernel = kernel(x.length, count);
    double[][] sums = new double[shares(x.length)][2 * count];
    Parallel.forEach(
        resources.threads(),
        sums.length,
        share -> dotsOfShare(kernel, basis, x, share * SHARE, sums[share]));
    double[] total = sums[0];
    for (int i = 0; i < count; i++) {
      for (int share = 1; share < sums.length; share++) {
        add(total, 2 * i, sums[share][2 * i]);
        total[2 * i + 1] += sums[share][2 * i + 1];
      }
      // The error term of a sum that overflowed is NaN.
      out[i] = Double.isFinite(total[2 * i]) ? total[2 * i] + total[2 * i + 1] : total[2 * i];
    }
  }

  private static void dotsOfShare(
      Kernel kernel, double[][] basis, double[] x, int from, double[] sums) {
    double[] scratch = new double[Kernel.SCRATCH];
    int to = from + Math.min(SHARE, x.length - from);
    int whole = to & -Kernel.SCRATCH;
    for (int block = from; block < whole; block += BLOCK) {
      int end = Math.min(block + BLOCK, whole);
      for (int i = 0; 2 * i < sums.length; i++) {
        for (int run = block; run < end; run += RUN) {
          add(sums, 2 * i, kernel.dot(basis[i], x, run, Math.min(run + RUN, end), scratch));
        }
      }
    }
    for (int i = 0; 2 * i < sums.length && whole < to; i++) {
      add(sums, 2 * i, shortDot(basis[i], x, whole, to));
    }
  }

  /** Two running sums take no more terms each than the kernel's do. */
  private static double shortDot(double[] x, double[] y, int from, int to) {
    double even = 0;
    double odd = (to - from) % 2 == 0 ? 0 : x[to - 1] * y[to - 1];
    for (int p = from; p + 1 < to; p += 2) {
      even = Math.fma(x[p], y[p], even);
      odd = Math.fma(x[p + 1], y[p + 1], odd);
    }
    return even + odd;
  }

  /** Adds a term to the sum at an index, and what that rounds away to the entry after it. */
  private static void add(double[] sums, int at, double term) {
    double sum = sums[at] + term;
    sums[at + 1] += roundoff(sums[at], term, sum);
    sums[at] = sum;
  }

  /** Knuth's two-sum: exactly a + b - sum, where sum is the rounded a + b. */
  public static double roundoff(double a, double b, double sum) {
    double bRounded = sum - a;
    return (a - (sum - bRounded)) + (b - bRounded);
  }

  /** Subtracts Σ coefficients[i] basis[i], over i below {@code count}, from x. */
  public static void subtract(
      double[][] basis, int count, double[] coefficients, double[] x, Resources resources) {
    Kernel kernel = kernel(x.length, count);
    double[] weights = new double[count];
    for (int i = 0; i < count; i++) {
      weights[i] = -coefficients[i];
    }
    Parallel.forEach(
        resources.threads(),
        shares(x.length),
        share -> {
          int to = share * SHARE + Math.min(SHARE, x.length - share * SHARE);
          for (int from = share * SHARE; from < to; from += BLOCK) {
            kernel.addCombination(basis, count, weights, from, Math.min(from + BLOCK, to), x, from);
          }
        });
  }

  /**
   * Sets out[j] to Σ coefficients[j][i] basis[i], over i below {@code count}, for each row j of the
   * coefficients. The vectors of {@code out} may be those of the basis.
   */
  public static void combine(
      double[][] basis, int count, double[][] coefficients, double[][] out, Resources resources) {
    int outputs = coefficients.length;
    if (outputs == 0) {
      return;
    }
    int n = out[0].length;
    Kernel kernel = kernel(n, (double) count * outputs);
    int step = Math.min(n, 2 * RUN);
    Parallel.forEach(
        resources.threads(),
        shares(n),
        share -> {
          double[][] sums = new double[outputs][step];
          int to = share * SHARE + Math.min(SHARE, n - share * SHARE);
          for (int from = share * SHARE; from < to; from += step) {
            resources.checkpoint();
            int end = Math.min(from + step, to);
            for (int j = 0; j < outputs; j++) {
              Arrays.fill(sums[j], 0);
              kernel.addCombination(basis, count, coefficients[j], from, end, sums[j], 0);
            }
            for (int j = 0; j < outputs; j++) {
              System.arraycopy(sums[j], 0, out[j], from, end - from);
            }
          }
        });
  }

  public static void copy(double[] x, double[] out, Resources resources) {
    Parallel.forRanges(
        resources.threads(),
        x.length,
        SHARE,
        (from, to) -> System.arraycopy(x, from, out, from, to - from));
  }

  /** Sets out, which may be x itself, to a multiple of x. */
  public static void setMultiple(double[] out, double factor, double[] x, Resources resources) {
    Parallel.forEach(
        resources.threads(),
        shares(x.length),
        share -> {
          int to = share * SHARE + Math.min(SHARE, x.length - share * SHARE);
          for (int i = share * SHARE; i < to; i++) {
            out[i] = factor * x[i];
          }
        });
  }

  /** Multiplies x by a factor, in place. */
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

  private static int shares(int length) {
    return 1 + (length - 1) / SHARE;
  }

  private static Kernel kernel(int length, double vectors) {
    return Kernels.forWork(2 * vectors * length);
  }
}
