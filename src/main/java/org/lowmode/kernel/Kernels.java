package org.lowmode.kernel;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * Chooses between the vector kernels and the scalar ones. They give the same bits, so work starts
 * on a scalar kernel, and moves over in its course once the vector kernel has been compiled.
 */
public final class Kernels {
  /** Compiling one pays only in a JVM that has been asked for about this many operations. */
  private static final long WORTHWHILE = 200_000_000;

  private static final Choice<Kernel> PLAIN =
      new Choice<>(ScalarKernel.INSTANCE, Kernels::fastest, WarmUp::await);
  private static final Choice<PreciseKernel> PRECISE =
      new Choice<>(ScalarPreciseKernel.INSTANCE, Kernels::fastestPrecise, WarmUp::awaitPrecise);

  private static final Choice<BlockKernel> BLOCK =
      new Choice<>(ScalarBlockKernel.INSTANCE, Kernels::fastestBlock, WarmUp::awaitBlock);

  private static final Choice<PanelKernel> PANEL =
      new Choice<>(ScalarPanelKernel.INSTANCE, Kernels::fastestPanel, WarmUp::awaitPanel);

  private Kernels() {}

  /** Whether large cases run on the vector kernel. The first call may take some 50 ms. */
  public static boolean vectorized() {
    return !(fastest() instanceof ScalarKernel);
  }

  /** One line for the user about the kernel that large cases run on. */
  public static String description() {
    return vectorized()
        ? "the vector kernel is in use"
        : "the scalar kernel is in use, which gives the same results more slowly; start Java with"
            + " --add-modules=jdk.incubator.vector";
  }

  /** Announces a job of about this many floating-point operations, and returns {@link #current}. */
  public static Kernel forWork(double operations) {
    return PLAIN.forWork(operations);
  }

  /** The same for a job in double-double. */
  public static PreciseKernel preciseForWork(double operations) {
    return PRECISE.forWork(operations);
  }

  /** The same for a job on several vectors at once. */
  public static BlockKernel blockForWork(double operations) {
    return BLOCK.forWork(operations);
  }

  /** The same for a job on panels. */
  public static PanelKernel panelForWork(double operations) {
    return PANEL.forWork(operations);
  }

  /** The better kernel at this moment. Operands must be packed and multiplied by the same one. */
  public static Kernel current() {
    return PLAIN.current;
  }

  /** Replaces the current kernel, so that a test can run a small problem on the vector one. */
  static void use(Kernel kernel) {
    PLAIN.current = kernel;
  }

  /** The better kernel once it is compiled. */
  static Kernel fastest() {
    return Loaded.KERNEL;
  }

  static BlockKernel fastestBlock() {
    return vectorized() ? new VectorBlockKernel() : ScalarBlockKernel.INSTANCE;
  }

  static PanelKernel fastestPanel() {
    return vectorized() ? new VectorPanelKernel() : ScalarPanelKernel.INSTANCE;
  }

  static PreciseKernel fastestPrecise() {
    return vectorized() ? new VectorPreciseKernel() : ScalarPreciseKernel.INSTANCE;
  }

  /** One kind of kernel, which is compiled on a thread of its own once there is work for it. */
  private static final class Choice<K> {
    private final AtomicLong requested = new AtomicLong();
    private final Supplier<K> fastest;
    private final Predicate<K> compile;
    private volatile K current;

    Choice(K scalar, Supplier<K> fastest, Predicate<K> compile) {
      this.current = scalar;
      this.fastest = fastest;
      this.compile = compile;
    }

    K forWork(double operations) {
      if (requested.get() < WORTHWHILE) {
        long more = (long) Math.min(operations, WORTHWHILE);
        long before = requested.getAndAdd(more);
        if (before < WORTHWHILE && before + more >= WORTHWHILE) {
          Thread thread = new Thread(this::warmUp, "lowmode-kernel-warm-up");
          thread.setDaemon(true);
          thread.start();
        }
      }
      return current;
    }

    private void warmUp() {
      K kernel = fastest.get();
      if (vectorized() && compile.test(kernel)) {
        current = kernel;
      }
    }
  }

  /** Loads the vector classes at its first use. */
  private static final class Loaded {
    static final Kernel KERNEL =
        IncubatorModule.load() ? new VectorKernel() : ScalarKernel.INSTANCE;
  }
}
