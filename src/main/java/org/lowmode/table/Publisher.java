package org.lowmode.table;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Set;
import java.util.UUID;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileContext;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.StreamCapabilities;
import org.apache.parquet.ParquetRuntimeException;
import org.jspecify.annotations.Nullable;

/**
 * Makes a whole file appear under its final name, in place of any older one.
 *
 * <p>File systems disagree on a rename onto an existing file, so each kind has its own way. A local
 * disk and HDFS replace it in one step. S3 and Google Cloud Storage show an upload only once it is
 * complete. Anywhere else the old file is first moved aside, from where {@link #restore} brings it
 * back after a crash.
 */
final class Publisher {
  private static final Set<String> ATOMIC_UPLOADS = Set.of("s3", "s3a", "gs");

  /** In a run's folder, holds what was moved aside under the name of the folder it came from. */
  private static final String ASIDE = "aside";

  /** A file's bytes. */
  interface Content {
    /** Leaves the stream open. */
    void writeTo(OutputStream out) throws IOException;
  }

  private final Location run;
  private @Nullable FileContext hdfs;

  /** Publishes from the folder of the run that holds the {@link Lease}. */
  Publisher(Location run) {
    this.run = run;
  }

  /** Puts back the files that a run moved aside and did not replace. */
  static void restore(Location run, Location root) throws IOException {
    for (Location folder : run.child(ASIDE).children()) {
      for (Location file : folder.children()) {
        Location home = root.child(folder.name()).child(file.name());
        if (!home.exists()) {
          file.renameTo(home);
        }
      }
    }
  }

  void write(Location target, Content content) throws IOException {
    try {
      if (ATOMIC_UPLOADS.contains(run.fs().getScheme())) {
        upload(target, content);
      } else {
        Location staged = run.child(UUID.randomUUID() + ".tmp");
        try (OutputStream out = run.fs().create(staged.path(), false)) {
          content.writeTo(out);
        }
        move(staged, target);
      }
    } catch (IOException | ParquetRuntimeException e) {
      throw target.cannotWrite(e);
    }
  }

  /** Publishes a complete file from the run's folder. */
  void move(Location staged, Location target) throws IOException {
    // Checked after the file is staged: whoever takes the lease from here on removes that file.
    requireLease();
    target.parent().makeFolder();
    String scheme = run.fs().getScheme();
    if (scheme.equals("file") || !target.exists()) {
      staged.renameTo(target);
    } else if (scheme.equals("hdfs")) {
      if (hdfs == null) {
        hdfs = FileContext.getFileContext(run.fs().getUri(), run.fs().getConf());
      }
      hdfs.rename(staged.path(), target.path(), Options.Rename.OVERWRITE);
    } else {
      Location aside = run.child(ASIDE).child(target.parent().name()).child(target.name());
      aside.parent().makeFolder();
      target.renameTo(aside);
      staged.renameTo(target);
      aside.delete();
    }
  }

  void delete(Location target) throws IOException {
    requireLease();
    target.delete();
  }

  private void upload(Location target, Content content) throws IOException {
    FSDataOutputStream out = run.fs().create(target.path(), true);
    try {
      content.writeTo(out);
      requireLease();
    } catch (IOException | RuntimeException e) {
      // Closing the stream would publish half a file.
      if (out.hasCapability(StreamCapabilities.ABORTABLE_STREAM)) {
        out.abort();
      }
      throw e;
    }
    out.close();
  }

  private void requireLease() throws IOException {
    if (!Lease.isHeld(run)) {
      throw new IOException("another run has taken the folder over, or it was removed");
    }
  }
}
