package org.lowmode.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;

/**
 * Standard output that ends the command at its first failed write. A PrintWriter swallows checked
 * exceptions, so a full disk would pass for success and a closed pipe would be written to in vain.
 */
final class StandardOutput extends OutputStream {
  /** A write to standard output failed. */
  static final class Failure extends UncheckedIOException {
    private static final long serialVersionUID = 1L;

    private Failure(IOException cause) {
      super("cannot write the output: " + cause.getMessage(), cause);
    }

    /** Whether the reader merely had enough, as head does. */
    boolean isClosedPipe() {
      return String.valueOf(getMessage()).contains("Broken pipe");
    }
  }

  private final OutputStream stream = new FileOutputStream(FileDescriptor.out);
  private boolean failed;

  @Override
  public void write(int b) {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    if (!failed) {
      try {
        stream.write(bytes, offset, length);
      } catch (IOException e) {
        failed = true;
        throw new Failure(e);
      }
    }
  }
}
