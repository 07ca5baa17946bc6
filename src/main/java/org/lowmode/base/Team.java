package org.lowmode.base;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The threads inside one case. Callers cut their work into pieces that do not depend on the number
 * of threads, so that number never changes a result.
 */
public final class Team {
  /** Cases that run side by side each have a pool. Its idle threads end by themselves. */
  private static final ThreadLocal<@Nullable Pool> POOL = new ThreadLocal<>();

  private Team() {}

  /** Runs the body once for each index below {@code count}, lowest indices first. */
  public static void forEach(int threads, int count, IntConsumer body) {
    if (threads <= 1 || count <= 1) {
      for (int i = 0; i < count; i++) {
        body.accept(i);
      }
      return;
    }
    AtomicInteger next = new AtomicInteger();
    Runnable drain =
        () -> {
          try {
            for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
              body.accept(i);
            }

          } finally {
            next.set(count);
          }
        };
    List<Job<Boolean>> helpers = new ArrayList<>();
    for (int t = 1; t < Math.min(threads, count); t++) {
      helpers.add(
          start(
              threads,
              () -> {
                drain.run();
                return true;
              }));
    }
    try {
      drain.run();
    } finally {
      for (int t = helpers.size() - 1; t >= 0; t--) {
        helpers.get(t).result();
      }
    }
  }

  /** Runs a body that starts jobs on a thread of the pool, which can help while it waits. */
  public static <T> T run(int threads, Supplier<T> body) {
    return threads <= 1 ? body.get() : start(threads, body).result();
  }

  /** Offers a body to the other threads. */
  public static <T> Job<T> start(int threads, Supplier<T> body) {
    Job<T> job = new Job<>(body);
    pool(threads).execute(job.task);
    return job;
  }

  private static ForkJoinPool pool(int threads) {
    if (Thread.currentThread() instanceof ForkJoinWorkerThread worker
        && worker.getPool() instanceof Pool own) {
      return own;
    }
    Pool pool = POOL.get();
    if (pool == null || pool.getParallelism() != threads) {
      if (pool != null) {
        pool.shutdown();
      }
      pool = new Pool(threads);
      POOL.set(pool);
    }
    return pool;
  }

  private static final class Pool extends ForkJoinPool {
    Pool(int threads) {
      super(threads);
    }
  }

  /** A started body. It throws the body's own exception, where the pool would throw a copy. */
  public static final class Job<T> {
    private final ForkJoinTask<@Nullable T> task;
    private @Nullable Throwable failure;

    private Job(Supplier<T> body) {
      task = ForkJoinTask.<@Nullable T>adapt(() -> attempt(body));
    }

    private @Nullable T attempt(Supplier<T> body) {
      try {
        return body.get();
      } catch (RuntimeException | Error e) {
        failure = e;
        return null;
      }
    }

    /** Waits for the body to end. */
    public T result() {
      T result = task.join();
      if (result != null) {
        return result;
      }
      if (failure instanceof Error error) {
        throw error;
      }
      throw failure instanceof RuntimeException e ? e : new IllegalStateException(failure);
    }
  }
}
