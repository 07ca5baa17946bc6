package org.lowmode.base;

import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The threads inside one case. Callers cut their work into pieces that do not depend on the number
 * of threads, so that number never changes a result.
 */
public final class Parallel {
  /** Cases that run side by side each have a pool. Its idle threads end by themselves. */
  private static final ThreadLocal<@Nullable Pool> POOL = new ThreadLocal<>();

  /** A solve is a score of short loops, and waking a thread takes as long as some of them. */
  private static final long SPIN_NANOS = 300_000;

  private Parallel() {}

  /** Runs the body once for each index below {@code count}, lowest indices first. */
  public static void forEach(int threads, int count, IntConsumer body) {
    if (threads <= 1 || count <= 1) {
      for (int i = 0; i < count; i++) {
        body.accept(i);
      }
      return;
    }
    Loop loop = new Loop(count, body);
    Pool pool = pool(threads);
    pool.latest = loop;
    for (int t = 1 + pool.lingering.get(); t < Math.min(threads, count); t++) {
      pool.execute(() -> pool.help(loop));
    }
    loop.drain();
    loop.await();
  }

  /** Work on the indices from one up to another. */
  public interface Range {
    void run(int from, int to);
  }

  /**
   * Cuts the indices below {@code length} into ranges of one size, but for the last, and runs the
   * body on each.
   */
  public static void forRanges(int threads, int length, int size, Range body) {
    forEach(
        threads,
        (int) ((length - 1L + size) / size),
        share -> body.run(share * size, share * size + Math.min(size, length - share * size)));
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

  private static Pool pool(int threads) {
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

  private static RuntimeException unchecked(@Nullable Throwable failure) {
    if (failure instanceof Error error) {
      throw error;
    }
    return failure instanceof RuntimeException e ? e : new IllegalStateException(failure);
  }

  private static final class Pool extends ForkJoinPool {
    private final AtomicInteger lingering = new AtomicInteger();
    private volatile @Nullable Loop latest;

    Pool(int threads) {
      super(threads);
    }

    /** Works on a loop, and on each that follows it closely. */
    void help(Loop first) {
      Loop loop = first;
      while (loop != null) {
        loop.drain();
        lingering.incrementAndGet();
        long began = System.nanoTime();
        do {
          Thread.onSpinWait();
          loop = latest;
          loop = loop != null && loop.hasWork() ? loop : null;
        } while (loop == null && System.nanoTime() - began < SPIN_NANOS);
        lingering.decrementAndGet();
      }
    }
  }

  /** Indices that any thread may take. Its caller waits only for those that were taken. */
  private static final class Loop {
    private final int count;
    private final AtomicInteger next = new AtomicInteger();
    private final AtomicInteger finished = new AtomicInteger();
    private volatile @Nullable IntConsumer body;
    private @Nullable Throwable failure;
    private volatile int failedAt = Integer.MAX_VALUE;

    Loop(int count, IntConsumer body) {
      this.count = count;
      this.body = body;
    }

    boolean hasWork() {
      return next.get() < count;
    }

    void drain() {
      IntConsumer action = body;
      for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
        try {
          if (action != null && i < failedAt) {
            action.accept(i);
          }
        } catch (RuntimeException | Error e) {
          fail(i, e);
        }
        finished.incrementAndGet();
      }
    }

    /** Keeps the failure that one thread would have met first. */
    private synchronized void fail(int index, Throwable e) {
      if (index < failedAt) {
        failure = e;
        failedAt = index;
      }
    }

    void await() {
      for (long began = System.nanoTime(); finished.get() < count; Thread.onSpinWait()) {
        if (System.nanoTime() - began > SPIN_NANOS) {
          LockSupport.parkNanos(SPIN_NANOS / 4);
        }
      }
      // The pool remembers its latest loop, which must not keep the case's arrays alive.
      body = null;
      if (failedAt < count) {
        throw unchecked(failure);
      }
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
      if (result == null) {
        throw unchecked(failure);
      }
      return result;
    }
  }
}
