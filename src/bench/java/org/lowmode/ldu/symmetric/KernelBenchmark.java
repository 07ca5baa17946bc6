package org.lowmode.ldu.symmetric;

import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.lowmode.base.Resources;
import org.lowmode.kernel.Kernel;
import org.lowmode.kernel.KernelChoices;
import org.lowmode.ldu.SymmetricFactorization;
import org.lowmode.ldu.symmetric.FrontProduct.Columns;
import org.lowmode.ldu.symmetric.FrontProduct.Quotients;
import org.lowmode.matrix.DominantMatrix;
import org.lowmode.order.Supernodes;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The kernels at work in a large front, and on the Laplacian of dim 2 and mesh 512. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 5, time = 300, timeUnit = TimeUnit.MILLISECONDS)
public class KernelBenchmark {
  private static final Resources ONE = Resources.of(1);
  private static final int PIVOTS = 250;
  private static final int ROWS = 2000;

  @Param({"vector", "scalar"})
  public String kernel;

  private Kernel chosen;
  private FrontProduct product;
  private SymmetricFront front;
  private double[] pivots;
  private FactorLayout layout;
  private SymmetricInput entries;
  private SymmetricFactorization factors;
  private double[] x;

  @Setup
  public void prepare() {
    chosen = kernel.equals("scalar") ? KernelChoices.scalar() : KernelChoices.fastest();
    product = new FrontProduct(() -> chosen, ONE);
    front = new FrontPool(false, 1, new SparePages()).take(PIVOTS + ROWS);
    for (int j = 0; j < PIVOTS; j++) {
      for (int i = j + 1; i < front.order(); i++) {
        front.add(i, j, 1.0 / i);
      }
    }
    pivots = new double[PIVOTS];
    Arrays.fill(pivots, 3);
    DominantMatrix matrix = Boxes.laplacian(2, 512);
    layout = new FactorLayout(Supernodes.of(matrix.offDiagonal(), ONE), ONE);
    entries = SymmetricInput.of(matrix);
    factors = factor();
    x = new double[matrix.size()];
  }

  /** PIVOTS times ROWS squared is 1e9 floating-point operations. */
  @Benchmark
  public SymmetricFront product() {
    product.add(
        new Columns(front, PIVOTS, front.order()),
        new Columns(front, 0, PIVOTS),
        front,
        pivots,
        Quotients.ALL);
    return front;
  }

  @Benchmark
  public SymmetricFactorization factor() {
    return Multifrontal.factor(layout, entries, () -> chosen, ONE);
  }

  @Benchmark
  public double[] solve() {
    Arrays.fill(x, 1);
    factors.solve(x);
    return x;
  }
}
