package org.lowmode.base;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A file on this machine. Nothing is read until it is asked for. */
public final class LocalFile implements InputFile {
  private final Path path;
  private @Nullable String digest;

  public LocalFile(Path path) {
    this.path = path;
  }

  public Path path() {
    return path;
  }

  @Override
  public String name() {
    return path.toString();
  }

  @Override
  public InputStream open() throws IOException {
    if (Files.isDirectory(path)) {
      throw new IOException("it is a folder");
    }
    return Files.newInputStream(path);
  }

  @Override
  public synchronized String digest() {
    if (digest == null) {
      if (Files.exists(path) && !Files.isRegularFile(path) && !Files.isDirectory(path)) {
        throw new BadInputException(
            name() + ": a pipe or a device cannot be read twice; save its contents as a file");
      }
      digest = Digests.of(this);
    }
    return digest;
  }
}
