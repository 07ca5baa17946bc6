package org.lowmode.spark;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.lowmode.ldu.Kernels;
import org.lowmode.sweep.Case;
import org.lowmode.sweep.CaseResult;
import org.lowmode.sweep.ResultRow;
import org.lowmode.table.VectorStage;

/**
 * One task's turn on an executor: solves its cases in order, for a bounded time.
 *
 * <p>Rows reach the driver only when the task ends, so it must end soon after it has any. The cases
 * run on a thread of their own while the task's thread watches. If finished rows have waited too
 * long behind a case that is slower than predicted, the task cancels that case and hands it back
 * with the rest. A task's first case holds nothing back and is never cut off, so every task makes
 * progress.
 */
final class Shift {
  /** How long finished rows may wait. */
  static final double HOLD_SECONDS = 7;

  /** The part of that time in which further cases are started. */
  static final double STARTING_PART = 0.7;

  /** How long after the time limit a case that ignores its cancellation is left behind. */
  private static final double GRACE_SECONDS = 2;

  private static final long WATCH_MILLIS = 100;

  private final List<Case> cases;
  private final GuardedSolver solver;
  private final VectorStage vectors;
  private final double holdSeconds;

  // Guarded by this. Once the shift is over, the solving thread changes nothing.
  private final List<ResultRow> rows = new ArrayList<>();
  private int done;
  private long firstRowAt;
  private @Nullable Throwable fault;
  private volatile boolean over;

  Shift(List<Case> cases, GuardedSolver solver, VectorStage vectors, double holdSeconds) {
    this.cases = cases;
    this.solver = solver;
    this.vectors = vectors;
    this.holdSeconds = holdSeconds;
  }

  /**
   * Runs the shift.
   *
   * @param killed whether Spark has called the task off
   */
  Outcome run(BooleanSupplier killed) throws IOException, InterruptedException {
    long start = System.nanoTime();
    Thread worker = new Thread(this::work, "lowmode-cases");
    worker.setDaemon(true);
    worker.start();
    try (vectors) {
      watch(killed);
      if (fault != null) {
        throw new IOException(
            fault instanceof IOException ? fault.getMessage() : fault.toString(), fault);
      }
      double seconds = secondsSince(start) - solver.secondsWaited();
      String note = Kernels.vectorized() ? "" : "On an executor, " + Kernels.description() + ".";
      return new Outcome(Outcome.Kind.WORKED, done, seconds, rows, vectors.finish(), note);
    } finally {
      worker.interrupt();
    }
  }

  private synchronized void watch(BooleanSupplier killed) throws InterruptedException {
    try {
      while (!over && !killed.getAsBoolean() && !hasHeldRowsFor(holdSeconds)) {
        if (solver.isOverdueBy(GRACE_SECONDS)) {
          keep(solver.timedOut(cases.get(done)));
          return;
        }
        wait(WATCH_MILLIS);
      }
    } finally {
      over = true;
    }
  }

  private void work() {
    Throwable failure = null;
    try {
      for (int i = 0; i < cases.size(); i++) {
        Optional<CaseResult> result = solver.solve(cases.get(i), i == 0, () -> over);
        if (result.isEmpty() || !offer(result.get())) {
          break;
        }
      }
    } catch (InterruptedException | RuntimeException | Error e) {
      failure = e;
    }
    end(failure);
  }

  /** Keeps a result, unless it comes too late. Returns whether there is time for another case. */
  private synchronized boolean offer(CaseResult result) {
    if (over) {
      return false;
    }
    keep(result);
    return !over && !hasHeldRowsFor(STARTING_PART * holdSeconds);
  }

  private synchronized void keep(CaseResult result) {
    if (done == 0) {
      firstRowAt = System.nanoTime();
    }
    try {
      vectors.add(result);
    } catch (IOException | RuntimeException | Error e) {
      end(e); // The files are broken for the earlier cases too.
      return;
    }
    rows.addAll(result.rows());
    done++;
  }

  private synchronized void end(@Nullable Throwable failure) {
    if (!over) {
      fault = failure;
      over = true;
      notifyAll();
    }
  }

  private boolean hasHeldRowsFor(double seconds) {
    return done > 0 && secondsSince(firstRowAt) > seconds;
  }

  static double secondsSince(long nanoTime) {
    return (System.nanoTime() - nanoTime) / 1e9;
  }
}
