package org.lowmode.sweep;

import java.nio.file.Path;
import org.lowmode.base.InputFile;
import org.lowmode.base.LocalFile;

/** Finds the files that a job names, on whatever file system holds them. */
@FunctionalInterface
public interface FileResolver {
  /**
   * Names a file without touching it; one that is missing fails when it is opened.
   *
   * @param path relative to the job's folder, absolute, or with a scheme such as {@code file:}
   */
  InputFile resolve(String path);

  /** Finds local files, with relative paths taken from this folder. */
  static FileResolver local(Path folder) {
    return path -> new LocalFile(folder.resolve(path.replaceFirst("^file:/+", "/")));
  }
}
