package org.lowmode.ldu;

import java.util.concurrent.atomic.AtomicLong;

/** Chooses between the vector kernel and the scalar one. Both give the same bits. */
public final class Kernels {
  /**
   * Vector code is slow to load, and slower than scalar code until it is compiled. That pays only
   * in a JVM that has been asked for about this many operations.
   */
  private static final long WORTHWHILE = 200_000_000;

  private static final AtomicLong REQUESTED = new AtomicLong();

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

  /** The kernel for a job of about this many floating-point operations. */
  static Kernel forWork(double operations) {
    boolean worthwhile =
        REQUESTED.get() >= WORTHWHILE
            || REQUESTED.addAndGet((long) Math.min(operations, WORTHWHILE)) >= WORTHWHILE;
    return worthwhile ? fastest() : ScalarKernel.INSTANCE;
  }

  static Kernel fastest() {
    return Loaded.KERNEL;
  }

  /** Loads the vector classes at its first use. */
  private static final class Loaded {
    static final Kernel KERNEL =
        IncubatorModule.load() ? new VectorKernel() : ScalarKernel.INSTANCE;
  }
}
