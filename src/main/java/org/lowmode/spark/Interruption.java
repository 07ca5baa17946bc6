package org.lowmode.spark;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.util.ShutdownHookManager;

/** While open, holds back the JVM's exit after Ctrl-C or SIGTERM, so that a run can commit. */
final class Interruption implements AutoCloseable {
  /** Above the hooks that stop Spark and close Hadoop's file systems, so that it runs first. */
  private static final int PRIORITY = 100;

  private static final int PATIENCE_SECONDS = 15;

  private final CountDownLatch closed = new CountDownLatch(1);
  private final Runnable hook = this::holdExit;
  private volatile boolean requested;

  Interruption() {
    ShutdownHookManager.get().addShutdownHook(hook, PRIORITY);
  }

  boolean isRequested() {
    return requested;
  }

  @Override
  public void close() {
    if (!ShutdownHookManager.get().isShutdownInProgress()) {
      ShutdownHookManager.get().removeShutdownHook(hook);
    }
    closed.countDown();
  }

  private void holdExit() {
    requested = true;
    try {
      closed.await(PATIENCE_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
