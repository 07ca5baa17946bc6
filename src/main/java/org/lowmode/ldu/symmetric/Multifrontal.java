package org.lowmode.ldu.symmetric;

import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lowmode.base.Parallel;
import org.lowmode.base.Resources;
import org.lowmode.kernel.Kernel;
import org.lowmode.order.Supernodes;

/**
 * The numeric factorization. It climbs each chain of largest children in a loop and recurses only
 * into the other children, so both the stack and the number of live fronts are logarithmic. Large
 * subtrees go to other threads, but a front always sums its children in the same order.
 */
final class Multifrontal {
  /** A front with more children than this sums their updates in compensated form. */
  private static final int MOST_PLAIN_CHILDREN = 32;

  /** The fewest columns that are worth another thread. */
  private static final int SMALLEST_JOB = 2048;

  private final FactorLayout layout;
  private final Supernodes tree;
  private final SymmetricInput matrix;
  private final Supplier<Kernel> kernel;
  private final Resources resources;
  private final double[][] values;
  private final double[] pivots;
  private final int smallestJob;
  private final SparePages spare = new SparePages();
  private final Queue<Worker> idle = new ConcurrentLinkedQueue<>();

  /** Stops the jobs that still run after one has failed. */
  private volatile boolean ended;

  private Multifrontal(
      FactorLayout layout, SymmetricInput matrix, Supplier<Kernel> kernel, Resources resources) {
    this.layout = layout;
    this.matrix = matrix;
    this.kernel = kernel;
    this.resources = resources;
    tree = layout.tree;
    values = new double[layout.arrayLengths.length][];
    pivots = new double[tree.size()];
    smallestJob =
        resources.threads() <= 1
            ? Integer.MAX_VALUE
            : Math.max(SMALLEST_JOB, tree.size() / (16 * resources.threads()));
  }

  static SupernodalFactors factor(
      FactorLayout layout, SymmetricInput matrix, Supplier<Kernel> kernel, Resources resources) {
    return new Multifrontal(layout, matrix, kernel, resources).run();
  }

  /** The most heap that the fronts and the buffers of one layer hold at once. */
  static long workBytes(Supernodes tree, int threads) {
    // Only fronts of several pages count; the pools hold the others.
    long[] peak = new long[tree.count()];
    long most = 0;
    int largest = 0;
    for (int s = 0; s < tree.count(); s++) {
      largest = Math.max(largest, tree.width(s) + tree.rowCount(s));
      peak[s] = Math.max(peak[s], frontBytes(tree, s, 0));
      most = Math.max(most, peak[s]);
      int up = tree.parent()[s];
      if (up >= 0 && peak[s] > 0) {
        long beside = up == s + 1 ? frontBytes(tree, s, tree.width(s)) : peak[s];
        peak[up] = Math.max(peak[up], Math.max(peak[s], frontBytes(tree, up, 0) + beside));
      }
    }
    // Fronts shrink faster than their number grows down the tree, so more threads add little.
    return (long) (most * Math.min(3, Math.sqrt(threads)) + bufferBytes(largest, threads));
  }

  /** The heap in the pools of small fronts and in the packed operands. */
  static double bufferBytes(double largestFront, int threads) {
    double pool = Math.min(FrontPool.IDLE_BYTES, 128 * largestFront * largestFront);
    double depth = Math.min(largestFront, FrontProduct.DEPTH);
    return threads * (pool + 12 * depth * (largestFront + (double) threads * FrontProduct.ROWS));
  }

  private static long frontBytes(Supernodes tree, int s, int fromColumn) {
    int order = tree.width(s) + tree.rowCount(s);
    long doubles = 0;
    for (int page = fromColumn / SymmetricFront.PAGE;
        order > SymmetricFront.PAGE && page < SymmetricFront.pageCount(order);
        page++) {
      doubles += SparePages.roundedUp(SymmetricFront.length(order, page));
    }
    return 8 * doubles;
  }

  private SupernodalFactors run() {
    int threads = tree.size() < SMALLEST_JOB ? 1 : resources.threads();
    Parallel.forEach(threads, values.length, p -> values[p] = new double[layout.arrayLengths[p]]);
    try {
      Parallel.run(threads, () -> new Worker().forest());
    } finally {
      ended = true;
    }
    return new SupernodalFactors(layout, values, pivots, kernel, resources);
  }

  private SymmetricFront subtreeOnAnotherWorker(int root) {
    Worker worker = idle.poll();
    if (worker == null) {
      worker = new Worker();
    }
    SymmetricFront front = worker.subtree(root);
    idle.add(worker);
    return front;
  }

  private boolean isJob(int s) {
    return tree.first()[s + 1] - tree.first()[tree.lowest()[s]] >= smallestJob;
  }

  /** The workspace of one job. */
  private final class Worker {
    private final FrontPool pool = new FrontPool(matrix.signed(), resources.threads(), spare);
    private final FrontAssembler assembler = new FrontAssembler(tree, matrix, resources.threads());
    private final FrontEliminator eliminator =
        new FrontEliminator(matrix, tree.order(), kernel, resources);
    private final LeafEliminator leaves = new LeafEliminator(tree, matrix, assembler);
    private final Map<Integer, Parallel.Job<SymmetricFront>> jobs = new HashMap<>();
    private int block;
    private int fronts;

    boolean forest() {
      int last = tree.count() - 1;
      if (last >= 0) {
        startJobs(tree.lowest()[last] - 1, 0);
      }
      for (int root = last; root >= 0; root = tree.lowest()[root] - 1) {
        pool.give(finish(root));
      }
      return true;
    }

    /** Offers the large subtrees among a run of siblings to other threads. */
    private void startJobs(int last, int lowest) {
      for (int s = last; s >= lowest; s = tree.lowest()[s] - 1) {
        int root = s;
        if (isJob(root)) {
          jobs.put(root, Parallel.start(resources.threads(), () -> subtreeOnAnotherWorker(root)));
        }
      }
    }

    private SymmetricFront finish(int root) {
      Parallel.Job<SymmetricFront> job = isJob(root) ? jobs.remove(root) : null;
      return job == null ? subtree(root) : job.result();
    }

    /** Factors a subtree and returns its root's front. */
    SymmetricFront subtree(int root) {
      int[] lowest = tree.lowest();
      int s = root;
      for (boolean shared = isJob(root); lowest[s] < s; s--) {
        if (shared) {
          startJobs(lowest[s - 1] - 1, lowest[s]);
        }
      }
      if (s < root && leaves.takes(s)) {
        s++;
      }
      SymmetricFront front = open(s, null);
      addChildren(front, s, s - 1);
      eliminate(front, s);
      while (s < root) {
        front = open(++s, front);
        addChildren(front, s, lowest[s - 1] - 1);
        eliminate(front, s);
      }
      return front;
    }

    private SymmetricFront open(int s, @Nullable SymmetricFront largestChild) {
      SymmetricFront front = pool.take(tree.width(s) + tree.rowCount(s));
      assembler.addEntries(front, s);
      if (largestChild != null) {
        assembler.addUpdate(front, largestChild, s - 1, null);
        pool.give(largestChild);
      }
      return front;
    }

    /** Factors the children up to the given one, and adds their updates to the front. */
    private void addChildren(SymmetricFront front, int s, int last) {
      int[] lowest = tree.lowest();
      SymmetricFront roundoff = null;
      int children = 0;
      for (int child = last; child >= lowest[s]; child = lowest[child] - 1) {
        if (++children == MOST_PLAIN_CHILDREN) {
          roundoff = pool.take(front.order());
        }
        if (roundoff == null && leaves.takes(child)) {
          pivots[tree.first()[child]] =
              leaves.eliminate(child, front, valuesOf(child), layout.offset[child]);
        } else {
          SymmetricFront update = finish(child);
          assembler.addUpdate(front, update, child, roundoff);
          pool.give(update);
        }
      }
      if (roundoff != null) {
        FrontAssembler.addRoundoff(front, roundoff);
        pool.give(roundoff);
      }
    }

    private double[] valuesOf(int s) {
      if (s < layout.blocks[block].from() || s >= layout.blocks[block].to()) {
        block = layout.blockOf(s);
      }
      return values[layout.arrayOf[block]];
    }

    private void eliminate(SymmetricFront front, int s) {
      if (fronts++ % 1024 == 0 || front.order() > SymmetricFront.PAGE) {
        resources.checkpoint();
        if (ended) {
          throw new CancellationException("another part of the factorization failed");
        }
      }
      int width = tree.width(s);
      eliminator.eliminate(front, tree.first()[s], width, pivots);
      eliminator.store(front, width, valuesOf(s), layout.offset[s]);
      front.releaseBefore(width, spare);
    }
  }
}
