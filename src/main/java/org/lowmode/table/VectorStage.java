package org.lowmode.table;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.Supplier;
import org.apache.parquet.ParquetRuntimeException;
import org.jspecify.annotations.Nullable;
import org.lowmode.sweep.CaseResult;
import org.lowmode.sweep.ModeShape;
import org.lowmode.sweep.ResultRow;
import org.lowmode.sweep.Status;

/**
 * Writes one task's mode shapes, on its executor, into the run's own folder. They reach {@code
 * vectors} only if the driver commits the task, so a lost or repeated task leaves nothing there.
 *
 * <p>Each file is named for its first case. A case that is or was not ok has a file to itself, so
 * that a retry can replace it whole.
 */
public final class VectorStage implements Closeable {
  private final Supplier<Location> runFolder;
  private final boolean retrying;
  private final String prefix = UUID.randomUUID() + "-";
  private final List<String> names = new ArrayList<>();
  private final List<OutputStream> streams = new ArrayList<>();
  private @Nullable RowWriter<VectorRow> shared;

  /**
   * Touches no file system until there is a mode shape.
   *
   * @param runFolder gives {@link StoreWriter#runFolder}
   * @param retrying whether the table may already hold some of the task's cases
   */
  public VectorStage(Supplier<Location> runFolder, boolean retrying) {
    this.runFolder = runFolder;
    this.retrying = retrying;
  }

  public void add(CaseResult result) throws IOException {
    if (result.shapes().isEmpty()) {
      return;
    }
    try {
      if (retrying || result.rows().stream().anyMatch(row -> row.status() != Status.OK)) {
        RowWriter<VectorRow> own = create(result);
        write(result, own);
        own.finish();
        streams.remove(streams.size() - 1).close();
      } else {
        if (shared == null) {
          shared = create(result);
        }
        write(result, shared);
      }
    } catch (IOException | ParquetRuntimeException e) {
      throw runFolder.get().cannotWrite(e);
    }
  }

  /** Completes the files and returns their names, for {@link StoreWriter#commit}. */
  public List<String> finish() throws IOException {
    try {
      if (shared != null) {
        shared.finish();
      }
      close();
      return names;
    } catch (IOException | ParquetRuntimeException e) {
      throw runFolder.get().cannotWrite(e);
    }
  }

  @Override
  public void close() throws IOException {
    while (!streams.isEmpty()) {
      streams.remove(0).close();
    }
  }

  /** The first case in a file that {@link #finish} named. */
  static CaseKey keyOf(String name) {
    return CaseKey.ofFileName(name.substring(name.lastIndexOf('-') + 1)).orElseThrow();
  }

  private RowWriter<VectorRow> create(CaseResult first) throws IOException {
    Location run = runFolder.get();
    if (!Lease.isHeld(run)) {
      throw new IOException(
          "an executor cannot see it; mode shapes need a folder that all machines share");
    }
    ResultRow row = first.rows().get(0);
    String name = prefix + CaseKey.of(row.sweep(), row.caseId()).fileName();
    OutputStream out = run.fs().create(run.child(name).path(), false);
    streams.add(out);
    names.add(name);
    return new RowWriter<>(Table.VECTORS, out, 0);
  }

  private static void write(CaseResult result, RowWriter<VectorRow> writer) throws IOException {
    ResultRow row = result.rows().get(0);
    for (ModeShape shape : result.shapes()) {
      double[] values = shape.values();
      for (int i = 0; i < values.length; i++) {
        writer.write(
            new VectorRow(row.sweep(), row.caseId(), shape.mode(), i, result.nodes(), values[i]));
      }
    }
  }
}
