package org.lowmode.ldu.symmetric;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lowmode.base.Resources;
import org.lowmode.kernel.Blas;
import org.lowmode.kernel.Kernel;
import org.lowmode.kernel.KernelChoices;
import org.lowmode.kernel.Kernels;
import org.lowmode.kernel.Panels;
import org.lowmode.ldu.SymmetricFactorization;
import org.lowmode.matrix.DominantMatrix;
import org.lowmode.matrix.OffDiagonal;
import org.lowmode.order.Supernodes;

/** Neither the kernel, the width of its vectors nor the number of threads changes a bit. */
class SameBitsTest {
  @BeforeAll
  static void theKernelCompilesToLoopsThatAllocateNothing() {
    assertThat(KernelChoices.compileFastest()).isTrue();
  }

  private static Supplier<Kernel> alternating() {
    AtomicInteger calls = new AtomicInteger();
    return () ->
        calls.incrementAndGet() % 3 == 0 ? KernelChoices.scalar() : KernelChoices.fastest();
  }

  @ParameterizedTest
  @CsvSource({"170, 170, 1, 0, 0", "16, 16, 16, 7, 0", "12, 12, 16, 7, 0.3"})
  void kernelsAndThreadsAgree(int nx, int ny, int nz, int periodicAxes, double positive) {
    DominantMatrix matrix = sample(nx, ny, nz, periodicAxes, positive);
    double[] expected = solution(matrix, () -> KernelChoices.scalar(), 1);
    assertThat(solution(matrix, KernelChoices::fastest, 1)).isEqualTo(expected);
    assertThat(solution(matrix, KernelChoices::fastest, 2)).isEqualTo(expected);
    assertThat(solution(matrix, alternating(), 5)).isEqualTo(expected);
  }

  @Test
  void aJvmWithoutTheModuleSaysSoAndAgrees() throws IOException, InterruptedException {
    assertThat(inAnotherJvm()).contains("the scalar kernel is in use", fingerprint());
  }

  @ParameterizedTest
  @CsvSource({"16", "32"})
  void narrowerVectorsAgree(int bytes) throws IOException, InterruptedException {
    assertThat(inAnotherJvm("--add-modules=jdk.incubator.vector", "-XX:MaxVectorSize=" + bytes))
        .contains("the vector kernel is in use", fingerprint());
  }

  private static String inAnotherJvm(String... flags) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of(flags));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Child.class.getName()));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }

  /** What the other JVM runs. */
  static final class Child {
    private Child() {}

    public static void main(String[] arguments) {
      System.out.println(Kernels.description() + "\n" + fingerprint());
    }
  }

  private static String fingerprint() {
    Kernel kernel = KernelChoices.fastest();
    double[] x = solution(sample(8, 8, 6, 0, 0), () -> kernel, 1);
    double[] y = new double[x.length];
    kernel.addCombination(new double[][] {x, x}, 2, new double[] {0.3, 0.9}, 0, x.length - 1, y, 1);
    return "bits "
        + Arrays.hashCode(y)
        + " "
        + kernel.dot(x, y, 0, x.length, new double[Kernel.SCRATCH]);
  }

  private static DominantMatrix sample(int nx, int ny, int nz, int periodicAxes, double positive) {
    Random random = new Random(nx);
    OffDiagonal entries =
        SymmetricSamples.box(
            nx, ny, nz, periodicAxes, SymmetricSamples.entries(random, 2, positive));
    return SymmetricSamples.withDominance(entries, () -> 1e-9 * random.nextDouble());
  }

  private static double[] solution(DominantMatrix matrix, Supplier<Kernel> kernel, int threads) {
    Resources resources = Resources.of(threads);
    FactorLayout layout =
        new FactorLayout(Supernodes.of(matrix.offDiagonal(), resources), resources);
    double[] x = new Random(0).doubles(matrix.size(), -1, 1).toArray();
    double[][] several = {new double[x.length], x.clone()};
    SymmetricFactorization factors =
        Multifrontal.factor(layout, SymmetricInput.of(matrix), kernel, resources);
    factors.solve(x);
    double[] panel = Panels.interleave(several, 0, Panels.of(x.length), resources);
    factors.panels().solve(panel);
    Panels.separate(panel, several, 0, resources);
    double[] difference = several[1].clone();
    Blas.add(difference, -1, x);
    assertThat(Blas.largest(difference))
        .isLessThanOrEqualTo(2 * factors.roundingError() * Blas.largest(x));
    return Stream.of(x, several[1]).flatMapToDouble(Arrays::stream).toArray();
  }
}
