package org.lowmode.order;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.lowmode.base.Resources;
import org.lowmode.matrix.OffDiagonal;

class GraphOrderingTest {
  private final Random random = new Random(1);

  private static void assertPermutation(int[] order, int n) {
    assertThat(
            Arrays.equals(IntStream.of(order).sorted().toArray(), IntStream.range(0, n).toArray()))
        .as("a permutation of %d", n)
        .isTrue();
  }

  private long fill(Graphs graph) {
    OffDiagonal pattern = graph.scrambled(random);
    int[] order = GraphOrdering.of(pattern, Resources.of(1));
    assertPermutation(order, pattern.size());
    assertThat(Arrays.equals(GraphOrdering.of(pattern, Resources.of(2)), order)).isTrue();
    return Graphs.fill(pattern, order);
  }

  private Graphs randomGraph(int n, int edges) {
    Graphs graph = new Graphs(n);
    for (int e = 0; e < edges; e++) {
      graph.join(random.nextInt(n), random.nextInt(1 + random.nextInt(n)));
    }
    return graph;
  }

  @Test
  void pathsStarsAndTreesGetNoFill() {
    int n = 5000;
    Graphs star = new Graphs(n);
    Graphs tree = new Graphs(n);
    for (int v = 1; v < n; v++) {
      star.join(0, v);
      tree.join(random.nextInt(v), v);
    }
    assertThat(fill(Graphs.mesh(n, 1))).isEqualTo(n - 1);
    assertThat(fill(star)).isEqualTo(n - 1);
    assertThat(fill(tree)).isEqualTo(n - 1);
    assertThat(fill(new Graphs(n))).isZero();
  }

  @Test
  void theHubOfAWheelGoesLast() {
    int rim = 3000;
    Graphs wheel = new Graphs(rim + 1);
    for (int v = 0; v < rim; v++) {
      wheel.join(v, (v + 1) % rim);
      wheel.join(v, rim);
    }
    assertThat(fill(wheel)).isEqualTo(2 * rim + (rim - 3));
  }

  @Test
  void minimumDegreeOrdersAnyGraphWithAnyHalo() {
    for (int trial = 0; trial < 300; trial++) {
      int n = 1 + random.nextInt(120);
      Graphs graph = randomGraph(n, random.nextInt(n << random.nextInt(6)));
      assertThat(fill(graph)).isLessThanOrEqualTo(n * (n - 1L) / 2);
      OffDiagonal pattern = graph.scrambled(random);
      int interior = random.nextInt(n + 1);
      Graph same = new Graph(pattern.start(), pattern.column());
      assertPermutation(MinimumDegree.order(same, interior, Resources.of(1)).order, interior);
    }
  }

  @Test
  void dissectionOrdersAnyGraphAndBoundsItsFill() {
    for (int trial = 0; trial < 25; trial++) {
      int n = 300 + random.nextInt(1500);
      Graphs graph = randomGraph(n, random.nextInt(n << random.nextInt(4)));
      for (int v = 0; v < n * (trial % 2); v++) {
        graph.join(v, (v + 1 + random.nextInt(20)) % n);
      }
      OffDiagonal pattern = graph.scrambled(random);
      Elimination result = dissect(pattern);
      assertPermutation(result.order, n);
      assertThat(result.fill).isGreaterThanOrEqualTo(Graphs.fill(pattern, result.order));
    }
  }

  private static Elimination dissect(OffDiagonal pattern) {
    return GraphDissection.order(new Graph(pattern.start(), pattern.column()), Resources.of(1));
  }

  @Test
  void theMultilevelSearchCutsANinePointMeshAlmostStraight() {
    int side = 60;
    Graphs mesh = Graphs.mesh(side, 2);
    for (int v = 0; v < side * (side - 1); v++) {
      if ((v + 1) % side != 0) {
        mesh.join(v, v + side + 1);
        mesh.join(v + 1, v + side);
      }
    }
    OffDiagonal pattern = mesh.scrambled(random);
    int[] ones = IntStream.generate(() -> 1).limit(pattern.size()).toArray();
    Separator cut = Multilevel.separate(new Graph(pattern.start(), pattern.column()), ones, 1);
    assertThat(cut.cost()).isLessThan(1.2 * side);
    for (int v = 0; v < ones.length; v++) {
      for (int p = pattern.start()[v]; p < pattern.start()[v + 1]; p++) {
        assertThat(cut.side[v] + cut.side[pattern.column()[p]]).isNotEqualTo(1);
      }
    }
  }

  @Test
  void aCubeIsDissected() {
    Graphs cube = Graphs.mesh(26, 3);
    OffDiagonal pattern = cube.scrambled(random);
    Graph graph = new Graph(pattern.start(), pattern.column());
    int[] greedy = MinimumDegree.order(graph, graph.size(), Resources.of(1)).order;
    assertThat(fill(cube)).isLessThan(Graphs.fill(pattern, greedy) * 2 / 3);
  }

  @Test
  void aScrambledMeshGetsLessFillThanGeorgesBound() {
    int side = 64;
    assertThat(fill(Graphs.mesh(side, 2))).isLessThan(31L * side * side * 6 / 8);
  }
}
