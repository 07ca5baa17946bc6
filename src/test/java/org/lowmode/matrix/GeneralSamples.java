package org.lowmode.matrix;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.DoubleSupplier;
import java.util.function.IntToDoubleFunction;

/** Builds nonsymmetric dominant matrices for tests, by hand or from a seed. */
public final class GeneralSamples {
  private final List<Map<Integer, Double>> rows = new ArrayList<>();

  public GeneralSamples(int n) {
    for (int i = 0; i < n; i++) {
      rows.add(new TreeMap<>());
    }
  }

  /** Sets an entry off the diagonal, and ignores one on it. */
  public GeneralSamples set(int i, int j, double entry) {
    if (i != j) {
      rows.get(i).put(j, entry);
    }
    return this;
  }

  public DominantMatrix build(IntToDoubleFunction dominance) {
    int[] start = new int[rows.size() + 1];
    Arrays.setAll(start, i -> i == 0 ? 0 : rows.get(i - 1).size());
    Arrays.parallelPrefix(start, Integer::sum);
    int[] column =
        rows.stream().map(Map::keySet).flatMap(set -> set.stream()).mapToInt(j -> j).toArray();
    double[] value =
        rows.stream().map(Map::values).flatMap(set -> set.stream()).mapToDouble(a -> a).toArray();
    double[] v = new double[rows.size()];
    Arrays.setAll(v, dominance);
    return new DominantMatrix(new OffDiagonal(start, column, value, false, null), v);
  }

  /** A birth-death chain, from the rates of the steps i → i + 1 and i + 1 → i. */
  public static GeneralSamples chain(int n, IntToDoubleFunction up, IntToDoubleFunction down) {
    GeneralSamples chain = new GeneralSamples(n);
    for (int i = 0; i + 1 < n; i++) {
      chain.set(i, i + 1, -up.applyAsDouble(i)).set(i + 1, i, -down.applyAsDouble(i));
    }
    return chain;
  }

  /** A matrix whose pattern, signs, scales and dominance are all drawn at random. */
  public static DominantMatrix random(int n, Random random) {
    double decades = new double[] {0, 0.5, 0.5, 3, 12}[random.nextInt(5)];
    DoubleSupplier size =
        () ->
            decades == 0
                ? 1 + random.nextInt(3)
                : StrictMath.pow(10, decades * (2 * random.nextDouble() - 1));
    double positive = new double[] {0, 0, 0.1, 0.5}[random.nextInt(4)];
    boolean flips = random.nextInt(4) == 0;
    int[] signature = random.ints(n, 0, flips ? 2 : 1).toArray();
    int wells = random.nextInt(3) == 0 ? 2 + random.nextInt(3) : 1;
    GeneralSamples matrix = new GeneralSamples(n);
    for (int[] link : links(n, random)) {
      int i = link[0];
      int j = link[1];
      boolean weak = i * wells / n != j * wells / n;
      double entry = size.getAsDouble() * (weak ? StrictMath.pow(10, -random.nextInt(50)) : 1);
      boolean opposite = signature[i] != signature[j];
      matrix.set(i, j, opposite != (random.nextDouble() < positive) ? entry : -entry);
    }
    double share = new double[] {0, 0.2, 1}[random.nextInt(3)];
    double scale = random.nextBoolean() ? 1 : StrictMath.pow(10, -random.nextInt(70));
    return matrix.build(i -> random.nextDouble() < share ? scale * size.getAsDouble() : 0);
  }

  /** Nothing, a one-way ring or a two-way path, and some links anywhere. */
  private static List<int[]> links(int n, Random random) {
    List<int[]> links = new ArrayList<>();
    int frame = random.nextInt(4);
    for (int i = 0; i < n && frame > 0; i++) {
      if (frame == 1 || i + 1 < n) {
        links.add(new int[] {i, (i + 1) % n});
      }
      if (frame > 1 && i + 1 < n) {
        links.add(new int[] {i + 1, i});
      }
    }
    int extra = new int[] {frame == 0 ? n : 0, 2, 2 * n, n * n}[random.nextInt(4)];
    for (int e = 0; e < extra; e++) {
      links.add(new int[] {random.nextInt(n), random.nextInt(n)});
    }
    return links;
  }

  /** Every entry of D(M, v), exactly. */
  public static BigDecimal[][] exact(DominantMatrix matrix) {
    int n = matrix.size();
    OffDiagonal off = matrix.offDiagonal();
    BigDecimal[][] a = new BigDecimal[n][n];
    for (int i = 0; i < n; i++) {
      Arrays.fill(a[i], BigDecimal.ZERO);
      a[i][i] = new BigDecimal(matrix.dominance()[i]);
      for (int p = off.start()[i]; p < off.start()[i + 1]; p++) {
        a[i][off.column()[p]] = new BigDecimal(off.value()[p]);
        a[i][i] = a[i][i].add(a[i][off.column()[p]].abs());
      }
    }
    return a;
  }
}
