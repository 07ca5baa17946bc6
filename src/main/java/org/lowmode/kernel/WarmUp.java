package org.lowmode.kernel;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;

/**
 * Exercises a kernel until the optimizing compiler has taken over each of its loops. Before that
 * every vector is an object on the heap, and vector code is some ten times slower than scalar code.
 * A loop is known to be compiled when it no longer allocates.
 */
final class WarmUp {
  /**
   * Enough rounds to draw the compiler's attention at the launcher's lowered thresholds. Later ones
   * pause, which leaves the compiler a core; at the usual thresholds they take a second to get
   * there.
   */
  private static final int BUSY_ROUNDS = 12;

  private static final int MOST_ROUNDS = 10_000;
  private static final long PAUSE_NANOS = 10_000_000;

  /** A round takes every branch, or the compiler would leave it out and have to start again. */
  private static final int[] LENGTHS = {0, 1, 7, 18, 25, 100, 203, 256};

  private WarmUp() {}

  /** Returns whether the kernel is compiled; in a JVM with no such compiler it never is. */
  static boolean await(Kernel kernel) {
    return awaitLoops(loops(kernel));
  }

  static boolean awaitPrecise(PreciseKernel kernel) {
    double[] in = new double[2048];
    Arrays.fill(in, 1);
    double[] high = new double[in.length];
    double[] low = new double[in.length];
    double[][] basis = {in, in, in};
    PreciseKernel.Combination[] terms = new PreciseKernel.Combination[basis.length];
    Arrays.setAll(terms, count -> new PreciseKernel.Combination(basis, basis, in, in, count + 1));
    SparseRows rows = sparseRows(in);
    return awaitLoops(
        new ArrayList<>(
            List.of(
                n -> kernel.addCombination(terms[n % terms.length], 0, n, high, low, 0),
                n -> kernel.multiplyRows(rows, 0, n / 8, in, high, low),
                n -> kernel.dot(in, in, in, 0, n * Kernel.LANES, high))));
  }

  static boolean awaitBlock(BlockKernel kernel) {
    double[] in = new double[2048];
    double[] out = new double[in.length];
    double[][] sources = {in, in, in, in};
    double[][] targets = {out, out, out, out};
    return awaitLoops(
        new ArrayList<>(
            List.of(
                n -> kernel.dotTile(sources, sources, 0, n / 2 * Kernel.LANES, out),
                n -> kernel.combineTile(sources, in, 0, n / 2 * Kernel.LANES, targets))));
  }

  static boolean awaitPanel(PanelKernel kernel) {
    double[] in = new double[2048];
    double[] out = new double[in.length];
    int[] rows = new int[in.length];
    double[] divisors = new double[64];
    SparseRows sparse = sparseRows(in);
    return awaitLoops(
        new ArrayList<>(
            List.of(
                n -> kernel.scatter(1 + n % 3, n, in, 0, n, rows, 0, out, 1),
                n -> kernel.scatter(Kernel.GROUP, n, in, 0, n, rows, 0, out, 1),
                n -> kernel.gather(1 + n % 3, n, in, 0, n, rows, 0, out, 1),
                n -> kernel.gather(Kernel.GROUP, n, in, 0, n, rows, 0, out, 1),
                n -> kernel.forward(Kernel.GROUP, in, 0, out, 1),
                n -> kernel.backward(Kernel.GROUP, in, 0, out, 1),
                n -> kernel.dotRows(in, in, 0, n, out),
                n -> kernel.combineRows(in, in, 0, n, out),
                n -> kernel.divideRows(out, divisors),
                n -> kernel.multiplyRows(sparse, n % 2 == 0, 0, n / 8, in, out))));
  }

  /** Rows of every length from 0 on. */
  private static SparseRows sparseRows(double[] values) {
    int[] start = new int[64];
    Arrays.setAll(start, row -> row * row / 4);
    return new SparseRows(start, new int[values.length], values, values, values, values);
  }

  private static boolean awaitLoops(List<IntConsumer> waiting) {
    if (!(ManagementFactory.getThreadMXBean() instanceof ThreadMXBean heap)) {
      return true;
    }

    for (int round = 0; round < MOST_ROUNDS && !waiting.isEmpty(); round++) {
      waiting.removeIf(
          loop -> {
            long before = heap.getCurrentThreadAllocatedBytes();
            for (int length : LENGTHS) {
              loop.accept(length);
            }
            return heap.getCurrentThreadAllocatedBytes() == before;
          });
      if (round >= BUSY_ROUNDS) {
        LockSupport.parkNanos(PAUSE_NANOS);
      }
    }
    return waiting.isEmpty();
  }

  private static List<IntConsumer> loops(Kernel kernel) {
    double[] in = new double[2048];
    Arrays.fill(in, 1);
    double[] out = new double[in.length];
    double[][] basis = {in, in, in, in, in, in, in, in};
    int rows = kernel.tileRows();
    return new ArrayList<>(
        List.of(
            n -> kernel.multiply(rows, 1 + n / 4, in, 0, in, 0, out, 0, rows),
            n -> kernel.multiply(1 + n % rows / 2, 1 + n / 4, in, 0, in, 0, out, 0, rows),
            n -> kernel.packRows(in, 0, n, out, 0, rows),
            n -> kernel.packQuotients(in, 0, n, 3, out, 0, kernel.tileColumns()),
            n -> kernel.addColumns(1 + n % Kernel.GROUP, n, in, 0, n, in, 0, out, 0),
            n -> kernel.dotColumns(1 + n % Kernel.GROUP, n, in, 0, n, in, 0, out),
            n -> kernel.sum(in, 0, n, out),
            n -> kernel.dot(in, in, 0, n / Kernel.LANES * Kernel.SCRATCH, out),
            n -> kernel.addCombination(basis, 1 + n % basis.length, in, 0, n, out, 0)));
  }
}
