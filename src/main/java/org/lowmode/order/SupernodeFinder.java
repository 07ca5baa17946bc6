package org.lowmode.order;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.lowmode.base.Parallel;
import org.lowmode.base.Resources;
import org.lowmode.base.TooLargeException;
import org.lowmode.matrix.OffDiagonal;
import org.lowmode.order.EliminationTree.Postorder;

/**
 * The symbolic factorization, in one pass over the columns. A column's rows are those of its
 * largest child, which came just before it, plus whatever the matrix and its other children add.
 * Where they add little or nothing, it joins that child's supernode. The subtree of any other child
 * depends on nothing outside it, so a large one goes to another thread.
 */
final class SupernodeFinder {
  /** The heap that ordering and analysis need, apart from the lists of rows. */
  static final long BYTES_PER_UNKNOWN = 48;

  /** A supernode is closed before its entries outgrow one array. */
  private static final long MOST_ENTRIES = 1 << 30;

  /** Each has an array of stamps, and this many of those take less than a sparse factor will. */
  private static final int MOST_BRANCHES = 12;

  private static final int LONGEST_ARRAY = Integer.MAX_VALUE - 8;

  private final OffDiagonal pattern;
  private final Resources resources;
  private final int[] order;
  private final int[] position;
  private final int[] lowestStep;

  /** The columns of this finder, which are whole subtrees. */
  private final int from;

  private final int to;

  private final int[] first;
  private final int[] rowStart;
  private int[] rows;
  private int count;

  /** Closed supernodes that wait for the column of their first row. */
  private int[] waiting = new int[64];

  private int waitingCount;

  /** The open supernode's rows are {@code open[openFrom]} to the end; they bear the stamp. */
  private int[] open = new int[64];

  private int openFrom;
  private final int[] stamps;
  private int stamp;
  private long zeros;

  private int[] added = new int[64];
  private int addedCount;

  private SupernodeFinder(
      OffDiagonal pattern, Postorder tree, int[] position, int from, int to, Resources resources) {
    this.pattern = pattern;
    this.resources = resources;
    this.order = tree.order();
    this.lowestStep = tree.lowest();
    this.position = position;
    this.from = from;
    this.to = to;
    first = new int[to - from + 1];
    first[0] = from;
    rowStart = new int[to - from + 1];
    double share = (to - from) / Math.max(1.0, order.length);
    rows = new int[(int) Math.min(LONGEST_ARRAY, 1.5 * share * pattern.column().length)];
    openFrom = open.length;
    stamps = new int[order.length];
  }

  static Supernodes find(OffDiagonal pattern, int[] order, Resources resources) {
    Postorder tree = EliminationTree.postorder(pattern, order, resources.threads());
    SupernodeFinder whole =
        new SupernodeFinder(
            pattern, tree, EliminationTree.inverse(tree.order()), 0, order.length, resources);
    return Parallel.run(
            order.length < EliminationTree.LEAST_SHARE ? 1 : resources.threads(), whole::run)
        .supernodes();
  }

  private SupernodeFinder run() {
    Deque<Branch> branches = startBranches();
    int j = from;
    while (j < to) {
      if ((j & 0xffff) == 0) {
        resources.checkpoint();
      }
      if (!branches.isEmpty() && branches.getLast().from == j) {
        endSubtree(j);
        j = append(branches.removeLast().job.result());
      } else {
        addColumn(j++);
      }
    }
    if (to > first[count]) {
      close(to);
    }
    return this;
  }

  /** A subtree that another thread is at work on, and its first step. */
  private record Branch(int from, Parallel.Job<SupernodeFinder> job) {}

  /** The large subtrees beside the last column's chain of largest children, last first. */
  private Deque<Branch> startBranches() {
    Deque<Branch> branches = new ArrayDeque<>();
    int least =
        Math.max(
            EliminationTree.LEAST_SHARE,
            order.length / Math.min(MOST_BRANCHES, 3 * resources.threads()));
    for (int j = to - 1; resources.threads() > 1 && j > from && j - lowestStep[j] > least; j--) {
      for (int root = lowestStep[j - 1] - 1; root >= lowestStep[j]; root = lowestStep[root] - 1) {
        if (root + 1 - lowestStep[root] >= least) {
          branches.add(startBranch(lowestStep[root], root + 1));
        }
      }
    }
    return branches;
  }

  private Branch startBranch(int start, int end) {
    Postorder tree = new Postorder(order, lowestStep);
    return new Branch(
        start,
        Parallel.start(
            resources.threads(),
            () -> new SupernodeFinder(pattern, tree, position, start, end, resources).run()));
  }

  /** Takes over the supernodes of a subtree, and returns the column after it. */
  private int append(SupernodeFinder branch) {
    int at = rowStart[count];
    makeRoom((long) at + branch.rowStart[branch.count]);
    System.arraycopy(branch.rows, 0, rows, at, branch.rowStart[branch.count]);
    for (int s = 1; s <= branch.count; s++) {
      first[++count] = branch.first[s];
      rowStart[count] = at + branch.rowStart[s];
    }
    waitForParent();
    return branch.to;
  }

  private Supernodes supernodes() {
    int[] owner = stamps;
    for (int s = 0; s < count; s++) {
      Arrays.fill(owner, first[s], first[s + 1], s);
    }
    int[] parent = new int[count];
    int[] lowest = new int[count];
    Arrays.setAll(lowest, s -> s);
    for (int s = 0; s < count; s++) {
      parent[s] = rowStart[s] == rowStart[s + 1] ? -1 : owner[rows[rowStart[s]]];
      if (parent[s] >= 0) {
        lowest[parent[s]] = Math.min(lowest[parent[s]], lowest[s]);
      }
    }
    return new Supernodes(
        order,
        position,
        Arrays.copyOf(first, count + 1),
        Arrays.copyOf(rowStart, count + 1),
        Arrays.copyOf(rows, rowStart[count]),
        parent,
        lowest);
  }

  private void addColumn(int j) {
    boolean leaf = openFrom == open.length || open[openFrom] != j;
    if (leaf) {
      endSubtree(j);
    }
    collectNewRows(j);
    if (!leaf) {
      int width = j - first[count];
      int below = open.length - openFrom;
      zeros += (long) width * addedCount;
      if (!worthJoining(below) || (long) width * (width + below + addedCount) > MOST_ENTRIES) {
        close(j);
      }
      openFrom++;
    }
    mergeNewRows();
  }

  /** Closes what is open, before a column that is a leaf. */
  private void endSubtree(int leaf) {
    if (leaf > first[count]) {
      close(leaf);
      waitForParent();
    }
    openFrom = open.length;
    stamp++;
  }

  private void waitForParent() {
    if (rowStart[count] > rowStart[count - 1]) {
      waiting = withRoom(waiting, waitingCount);
      waiting[waitingCount++] = count - 1;
    }
  }

  /**
   * A zero costs a multiplication for each row, and as much as some 256 more in the solves. Joining
   * saves passing an update of {@code below} rows from front to front.
   */
  private boolean worthJoining(int below) {
    return zeros * (256.0 + below) <= 8.0 * below * below + 1024;
  }

  private void collectNewRows(int j) {
    addedCount = 0;
    int[] column = pattern.column();
    for (int p = pattern.start()[order[j]], end = pattern.start()[order[j] + 1]; p < end; p++) {
      int row = position[column[p]];
      if (row > j) {
        offer(row);
      }
    }
    while (waitingCount > 0 && rows[rowStart[waiting[waitingCount - 1]]] == j) {
      int child = waiting[--waitingCount];
      for (int p = rowStart[child] + 1; p < rowStart[child + 1]; p++) {
        offer(rows[p]);
      }
    }
  }

  private void offer(int row) {
    if (stamps[row] != stamp) {
      stamps[row] = stamp;
      added = withRoom(added, addedCount);
      added[addedCount++] = row;
    }
  }

  /** The open rows grow towards the front of their array, so the merge needs no second one. */
  private void mergeNewRows() {
    Arrays.sort(added, 0, addedCount);
    if (openFrom < addedCount) {
      int more = open.length + addedCount;
      int[] longer = new int[more + open.length];
      System.arraycopy(open, 0, longer, more, open.length);
      open = longer;
      openFrom += more;
    }
    int old = openFrom;
    openFrom -= addedCount;
    for (int a = 0, p = openFrom; a < addedCount; p++) {
      open[p] = old < open.length && open[old] < added[a] ? open[old++] : added[a++];
    }
  }

  /** Ends the open supernode before a column. */
  private void close(int column) {
    int length = open.length - openFrom;
    long end = (long) rowStart[count] + length;
    makeRoom(end);
    System.arraycopy(open, openFrom, rows, rowStart[count], length);
    count++;
    first[count] = column;
    rowStart[count] = (int) end;
    zeros = 0;
  }

  private void makeRoom(long end) {
    if (end > rows.length) {
      if (end > LONGEST_ARRAY) {
        throw new TooLargeException(8 * end, 8L * LONGEST_ARRAY);
      }
      // Each row stands for an entry of L at least.
      resources.require(pattern.bytes() + BYTES_PER_UNKNOWN * order.length + 12 * end);
      rows = Arrays.copyOf(rows, (int) Math.min(LONGEST_ARRAY, end + end / 2));
    }
  }

  private static int[] withRoom(int[] array, int used) {
    return used < array.length ? array : Arrays.copyOf(array, 2 * used);
  }
}
