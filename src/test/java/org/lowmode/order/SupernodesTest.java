package org.lowmode.order;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lowmode.base.Resources;
import org.lowmode.matrix.OffDiagonal;

/** The analysis of patterns that are large enough to be shared among threads. */
class SupernodesTest {
  private static void assertSameOnAnyThreads(OffDiagonal pattern, int[] order) {
    Supernodes alone = SupernodeFinder.find(pattern, order, Resources.of(1));
    // A postorder keeps the fill, and joining supernodes can only add zeros to it.
    long fill = Graphs.fill(pattern, order);
    assertThat(Graphs.fill(pattern, alone.order())).isEqualTo(fill);
    assertThat(IntStream.range(0, alone.count()).mapToLong(alone::entries).sum())
        .isGreaterThanOrEqualTo(fill);
    for (int threads : new int[] {2, 3, 7}) {
      Supernodes shared = SupernodeFinder.find(pattern, order, Resources.of(threads));
      assertThat(arrays(shared)).isDeepEqualTo(arrays(alone));
    }
  }

  private static int[][] arrays(Supernodes tree) {
    return new int[][] {
      tree.order(), tree.first(), tree.rowStart(), tree.rows(), tree.parent(), tree.lowest()
    };
  }

  @Test
  void threadsChangeNothingInADissection() {
    OffDiagonal mesh = Graphs.mesh(300, 2).scrambled(new Random(1));
    assertSameOnAnyThreads(mesh, Ordering.of(mesh, Resources.of(2)));
  }

  /** Some trees hang on one hub, and lie in any order, so that most subtrees span the threads. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void threadsChangeNothingInAForest(int seed) {
    Random random = new Random(seed);
    int n = 100_000;
    int trees = 1 + seed;
    Graphs forest = new Graphs(n);
    for (int v = 1 + trees; v < n; v++) {
      forest.join(v, v - trees * (1 + random.nextInt((v - 1) / trees)));
    }
    IntStream.range(1, 4).forEach(root -> forest.join(0, root));
    OffDiagonal pattern = forest.scrambled(random);
    assertSameOnAnyThreads(pattern, Ordering.of(pattern, Resources.of(1)));
  }
}
