package org.lowmode.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.lowmode.base.BadInputException;
import org.lowmode.base.InputFile;
import org.lowmode.base.LocalFile;
import org.lowmode.operator.Nodes;
import org.lowmode.sweep.CaseResult;
import org.lowmode.sweep.ModeShape;

/** Mode shapes as CSV, with the columns of the vectors table that apply to the case. */
final class ShapeFile {
  private ShapeFile() {}

  /** Refuses, before any work, a path that cannot be written or that holds the case's input. */
  static void check(Path path, Collection<InputFile> inputs) {
    Path folder = path.toAbsolutePath().getParent();
    boolean exists = Files.exists(path);
    String cause = "";
    if (folder == null || Files.isDirectory(path)) {
      cause = "is a folder";
    } else if (!Files.isDirectory(folder)) {
      cause = "lies in a folder that does not exist";
    } else if (!Files.isWritable(exists ? path : folder)) {
      cause = "may not be written";
    } else if (exists && inputs.stream().anyMatch(input -> isSame(path, input))) {
      cause = "is an input of this case";
    } else if (!exists && path.toString().contains("=")) {
      cause = "looks like KEY=VALUE; the option takes the name of a file";
    }
    if (!cause.isEmpty()) {
      throw new BadInputException("--vectors: " + path + " " + cause);
    }
  }

  private static boolean isSame(Path path, InputFile input) {
    try {
      return input instanceof LocalFile local && Files.isSameFile(path, local.path());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Leaves the file alone if there is no shape to write. */
  static void write(Path path, CaseResult result, PrintWriter err) throws IOException {
    if (result.shapes().isEmpty()) {
      err.println("lowmode: there is no real mode shape, so " + path + " was not written");
      return;
    }
    Nodes nodes = result.nodes();
    List<String> names = new ArrayList<>(List.of("mode", "node"));
    names.addAll(List.of("x", "y", "z").subList(0, nodes.dimension()));
    names.add("value");
    try (PrintWriter out = new PrintWriter(Files.newBufferedWriter(path, StandardCharsets.UTF_8));
        RowPrinter printer = Format.CSV.printer(out, names)) {
      for (ModeShape shape : result.shapes()) {
        for (int node = 0; node < shape.values().length; node++) {
          List<Object> row = new ArrayList<>(List.of(shape.mode(), node + 1));
          for (int axis = 0; axis < nodes.dimension(); axis++) {
            row.add(nodes.coordinate(node, axis));
          }
          row.add(shape.values()[node]);
          printer.row(row);
        }
      }
      if (out.checkError()) {
        throw new IOException(path + " could not be written in full");
      }
    }
  }
}
