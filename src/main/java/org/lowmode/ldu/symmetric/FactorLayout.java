package org.lowmode.ldu.symmetric;

import static org.lowmode.base.Numbers.ROUNDOFF;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.lowmode.base.Parallel;
import org.lowmode.base.Resources;
import org.lowmode.kernel.Kernel;
import org.lowmode.order.Supernodes;

/**
 * Where the entries of L are stored, and which blocks a solve may take at once. It depends on the
 * pattern alone, never on the number of threads.
 *
 * <p>A supernode is stored in groups of {@link Kernel#GROUP} columns: the triangle within the group
 * by rows, then the rest of each of its columns.
 */
final class FactorLayout {
  private static final int BLOCKS = 64;
  private static final long SMALLEST_BLOCK = 1 << 16;
  private static final long LARGEST_BLOCK = 1 << 22;

  /**
   * Blocks share an array until it has 32 MiB. The collector puts one of that size straight among
   * the old objects, and would copy a smaller one there.
   */
  private static final int LEAST_ARRAY = 1 << 22;

  final Supernodes tree;
  final SolveBlock[] blocks;

  /** The blocks of each stage. A block updates only the rows of later stages, and its own. */
  final int[][] stages;

  /** The array that each block lies in, and the lengths of those arrays. */
  final int[] arrayOf;

  final int[] arrayLengths;

  /** Where each supernode starts in its block's array. */
  final int[] offset;

  final long entries;
  final double operations;
  final double roundingError;
  private final int[] starts;

  FactorLayout(Supernodes tree, Resources resources) {
    this.tree = tree;
    long[] before = new long[tree.count() + 1];
    double sum = 0;
    for (int s = 0; s < tree.count(); s++) {
      before[s + 1] = before[s] + tree.entries(s);
      sum += tree.operations(s);
    }
    entries = before[tree.count()];
    operations = sum;
    starts = partition(tree, before);
    blocks = new SolveBlock[starts.length - 1];
    offset = new int[tree.count()];
    arrayOf = new int[blocks.length];
    int[] base = new int[blocks.length];
    int[] lengths = new int[blocks.length + 1];
    int array = 0;
    for (int p = 0; p < blocks.length; p++) {
      array += lengths[array] < LEAST_ARRAY ? 0 : 1;
      arrayOf[p] = array;
      base[p] = lengths[array];
      // The kernels read a little past a block's end.
      lengths[array] += Math.toIntExact(before[starts[p + 1]] - before[starts[p]] + Kernel.LANES);
    }
    arrayLengths = Arrays.copyOf(lengths, array + 1);
    Parallel.forEach(
        resources.threads(),
        blocks.length,
        p -> {
          blocks[p] = SolveBlock.of(tree, starts[p], starts[p + 1]);
          for (int s = starts[p]; s < starts[p + 1]; s++) {
            offset[s] = base[p] + (int) (before[s] - before[starts[p]]);
          }
        });
    stages = stages();
    roundingError = roundingError(tree);
  }

  /**
   * Errors pass from child to parent. Each front on the way may add a roundoff, as on a uniform
   * grid they all round alike, and the long sums within fronts add the square root of their terms.
   * That form is a model and the 6, for the last pivot and the solve, is measured; the proved bound
   * is 6 n³ roundoffs. SymmetricDriftTest holds the sum on chains, stars, tubes and cubes.
   */
  private static double roundingError(Supernodes tree) {
    int[] fronts = new int[tree.count()];
    int[] columns = new int[tree.count()];
    double worst = 0;
    for (int s = tree.count() - 1; s >= 0; s--) {
      int up = tree.parent()[s];
      fronts[s] = 1 + (up < 0 ? 0 : fronts[up]);
      columns[s] = tree.width(s) + (up < 0 ? 0 : columns[up]);
      if (tree.lowest()[s] == s) {
        worst = Math.max(worst, fronts[s] + Math.sqrt(columns[s]));
      }
    }
    return (6 + worst) * ROUNDOFF;
  }

  /** Cuts the tree into runs of whole small subtrees, and runs of the supernodes above them. */
  private static int[] partition(Supernodes tree, long[] before) {
    int count = tree.count();
    long limit = Math.max(SMALLEST_BLOCK, Math.min(LARGEST_BLOCK, before[count] / BLOCKS));
    List<Integer> cuts = new ArrayList<>(List.of(count));
    int end = count;
    boolean endIsSmall = false;
    for (int s = count - 1; s >= 0; ) {
      boolean small = before[s + 1] - before[tree.lowest()[s]] <= limit;
      int from = small ? tree.lowest()[s] : s;
      boolean joins = small == endIsSmall && (small || tree.parent()[s] == s + 1);
      if (s + 1 < end && (!joins || before[end] - before[from] > limit)) {
        end = s + 1;
        cuts.add(end);
      }
      endIsSmall = small;
      s = from - 1;
    }
    if (count > 0) {
      cuts.add(0);
    }
    int[] starts = new int[cuts.size()];
    Arrays.setAll(starts, p -> cuts.get(starts.length - 1 - p));
    return starts;
  }

  private int[][] stages() {
    int[] stage = new int[blocks.length];
    List<List<Integer>> members = new ArrayList<>();
    for (int p = 0; p < blocks.length; p++) {
      for (int s = blocks[p].to() - 1; s >= blocks[p].from(); s = tree.lowest()[s] - 1) {
        if (tree.parent()[s] >= 0) {
          int above = blockOf(tree.parent()[s]);
          stage[above] = Math.max(stage[above], stage[p] + 1);
        }
      }
      if (stage[p] == members.size()) {
        members.add(new ArrayList<>());
      }
      members.get(stage[p]).add(p);
    }
    int[][] result = new int[members.size()][];
    for (int k = 0; k < result.length; k++) {
      // Largest first, so that threads finish a stage together.
      List<Integer> list = members.get(k);
      list.sort((p, q) -> Integer.compare(blocks[q].entries(), blocks[p].entries()));
      result[k] = new int[list.size()];
      Arrays.setAll(result[k], list::get);
    }
    return result;
  }

  int blockOf(int supernode) {
    int found = Arrays.binarySearch(starts, supernode);
    return found >= 0 ? found : -found - 2;
  }

  /** The heap that the analysis holds. */
  long bytes() {
    return tree.bytes() + 4L * (tree.rows().length + (long) tree.count());
  }

  /** The heap that one factorization adds to it: L, D twice and the blocks' vectors. */
  long factorBytes() {
    long doubles = entries + 3L * tree.size();
    for (SolveBlock block : blocks) {
      doubles += block.outside().length + block.largestFront();
    }
    return 8 * doubles;
  }
}
