package org.lowmode.base;

import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;

/**
 * What one case may use. None of it changes a result's bits.
 *
 * @param threads threads inside the case
 * @param memoryBytes heap that the case may fill
 * @param reuse whether orderings and symbolic analyses are kept for later cases of one pattern
 * @param cancelled turns true when the case must stop; safe to call from any thread
 */
public record Resources(int threads, long memoryBytes, boolean reuse, BooleanSupplier cancelled) {
  /** The whole heap, no reuse and no time limit. */
  public static Resources of(int threads) {
    return new Resources(threads, Runtime.getRuntime().maxMemory(), false, () -> false);
  }

  /** Call with the bytes that will be live, before allocating them. */
  public void require(long bytes) {
    if (bytes > memoryBytes) {
      throw new TooLargeException(bytes, memoryBytes);
    }
  }

  /** Long loops call this a few times a second. */
  public void checkpoint() {
    if (cancelled.getAsBoolean()) {
      throw new CancellationException("the case was stopped");
    }
  }
}
