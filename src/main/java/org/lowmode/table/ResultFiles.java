package org.lowmode.table;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.jspecify.annotations.Nullable;
import org.lowmode.sweep.ResultRow;

/**
 * The files of {@code results}.
 *
 * <p>No file system changes two files in one step, so merging files would show rows twice or not at
 * all for a moment. Instead a case stays for good in the file that first took it, and every change
 * replaces exactly one file by a longer one.
 *
 * <p>The new file starts with all the bytes of the old one, footer included. A reader that noted
 * the old length or the old footer, and opens the file again, thus still reads the old rows. The
 * dead bytes are dropped once they outweigh the live ones.
 */
final class ResultFiles {
  static final int LIMIT = 32;

  private static final long TOLERATED_DEAD_BYTES = 512 << 10;
  private static final List<String> COLUMNS = Table.RESULTS.columnNames();
  private static final int SWEEP = COLUMNS.indexOf("sweep");
  private static final int CASE_ID = COLUMNS.indexOf("case_id");

  private final Location folder;
  private final Publisher publisher;

  /** By file number; 0 for a file that does not exist. */
  private final long[] lengths = new long[LIMIT];

  ResultFiles(Store store, Publisher publisher) throws IOException {
    this.folder = store.folder(Table.RESULTS);
    this.publisher = publisher;
    for (Location file : store.files(Table.RESULTS)) {
      lengths[number(file)] = file.status().getLen();
    }
  }

  /**
   * A file's number.
   *
   * @throws org.lowmode.base.BadInputException if it is not one of these files
   */
  static int number(Location file) {
    for (int number = 0; number < LIMIT; number++) {
      if (name(number).equals(file.name())) {
        return number;
      }
    }
    throw Store.foreign(file.parent(), file.name());
  }

  static String name(int number) {
    return String.format(Locale.ROOT, "part-%02d.parquet", number);
  }

  /** The file that is cheapest to add to. */
  int shortest() {
    int best = 0;
    for (int number = 1; number < LIMIT; number++) {
      best = lengths[number] < lengths[best] ? number : best;
    }
    return best;
  }

  /** In one step, removes some cases from a file and adds rows to it. */
  void change(int number, Set<CaseKey> removed, List<ResultRow> added) throws IOException {
    Location file = folder.child(name(number));
    long length = lengths[number];
    publisher.write(
        file,
        out -> {
          if (length == 0) {
            write(added, new RowWriter<>(Table.RESULTS, out, 0)).finish();
          } else {
            extend(file, length, removed, added, out);
          }
        });
    lengths[number] = file.status().getLen();
  }

  private static void extend(
      Location file, long length, Set<CaseKey> removed, List<ResultRow> added, OutputStream out)
      throws IOException {
    try (RowReader old = new RowReader(file, Table.RESULTS, COLUMNS)) {
      long live = old.rowGroups().stream().mapToLong(BlockMetaData::getCompressedSize).sum();
      boolean keepBytes = length - live <= Math.max(live, TOLERATED_DEAD_BYTES);
      RowWriter<ResultRow> writer =
          new RowWriter<>(Table.RESULTS, out, keepBytes ? copy(file, out) : 0);
      if (keepBytes && removed.isEmpty() && old.schema().equals(RowEncoder.schema(Table.RESULTS))) {
        write(added, writer).finishAfter(old.rowGroups());
        return;
      }
      for (@Nullable Object[] row = old.next(); row != null; row = old.next()) {
        if (!removed.contains(
            CaseKey.of(String.valueOf(row[SWEEP]), String.valueOf(row[CASE_ID])))) {
          writer.writeValues(row);
        }
      }
      write(added, writer).finish();
    }
  }

  private static long copy(Location file, OutputStream out) throws IOException {
    try (InputStream in = file.fs().open(file.path())) {
      return in.transferTo(out);
    }
  }

  private static RowWriter<ResultRow> write(List<ResultRow> rows, RowWriter<ResultRow> writer)
      throws IOException {
    for (ResultRow row : rows) {
      writer.write(row);
    }
    return writer;
  }
}
