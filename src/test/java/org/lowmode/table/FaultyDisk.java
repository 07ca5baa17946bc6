package org.lowmode.table;

import java.io.ByteArrayOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;

/** A local folder that behaves as some kind of store, and reports each step that changes it. */
final class FaultyDisk extends LocalDisk {
  /** The behaviours that {@link Publisher} tells apart. */
  enum Kind {
    /** A rename replaces its target. */
    POSIX("file"),
    /** A rename refuses an existing target, and a file shows only once its stream is closed. */
    OBJECT_STORE("s3a"),
    /** A rename refuses an existing target, and a file shows while it is written. */
    OTHER("other");

    private final String scheme;

    Kind(String scheme) {
      this.scheme = scheme;
    }
  }

  /** Called before each step; it fails the step by throwing. */
  interface Observer {
    void before(boolean needsSpace) throws IOException;
  }

  private final Kind kind;
  private final Observer observer;
  private final Thread observed = Thread.currentThread();

  private FaultyDisk(Kind kind, Observer observer) {
    this.kind = kind;
    this.observer = observer;
  }

  static Store store(java.nio.file.Path dir, Kind kind, Observer observer) throws IOException {
    FaultyDisk disk = new FaultyDisk(kind, observer);
    disk.initialize(URI.create("file:///"), Samples.HADOOP);
    return Store.at(new Location(disk, new Path(dir.toUri())));
  }

  @Override
  public String getScheme() {
    return kind.scheme;
  }

  @Override
  protected OutputStream createOutputStreamWithMode(Path path, boolean append, FsPermission mode)
      throws IOException {
    step(true);
    if (kind == Kind.OBJECT_STORE) {
      return new ByteArrayOutputStream() {
        @Override
        public void close() throws IOException {
          step(true);
          Files.write(pathToFile(path).toPath(), toByteArray());
        }
      };
    }
    return new FilterOutputStream(super.createOutputStreamWithMode(path, append, mode)) {
      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        out.write(bytes, offset, length / 2);
        step(true);
        out.write(bytes, offset + length / 2, length - length / 2);
      }
    };
  }

  @Override
  public boolean rename(Path file, Path target) throws IOException {
    step(true);
    if (kind != Kind.POSIX && exists(target)) {
      return false;
    }
    Files.move(
        pathToFile(file).toPath(), pathToFile(target).toPath(), StandardCopyOption.ATOMIC_MOVE);
    return true;
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    step(false);
    return super.delete(path, recursive);
  }

  /** The heartbeat's thread goes unobserved, which keeps the steps the same in every run. */
  private void step(boolean needsSpace) throws IOException {
    if (Thread.currentThread() == observed) {
      observer.before(needsSpace);
    }
  }
}
