package org.lowmode.table;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.filter2.compat.FilterCompat;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.MessageColumnIO;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;

/** Reads chosen columns of one Parquet file, a row group at a time. */
final class RowReader implements Closeable {
  private final Location file;
  private final ParquetFileReader reader;
  private final MessageColumnIO layout;
  private final RowDecoder decoder;
  private @Nullable RecordReader<@Nullable Object[]> group;
  private long leftInGroup;

  RowReader(Location file, Table<?> table, List<String> columns) throws IOException {
    this(file, table, columns, FilterCompat.NOOP);
  }

  /** Skips the row groups in which no row can pass the filter. */
  RowReader(Location file, Table<?> table, List<String> columns, FilterCompat.Filter filter)
      throws IOException {
    columns.forEach(table::typeOf);
    this.file = file;
    Snapshot snapshot = Snapshot.of(file);
    try {
      reader =
          ParquetFileReader.open(
              snapshot,
              HadoopReadOptions.builder(new Configuration(false))
                  .withRecordFilter(filter)
                  .usePageChecksumVerification(true)
                  .build());
      MessageType stored = schema();
      MessageType chosen =
          new MessageType(
              stored.getName(),
              stored.getFields().stream().filter(f -> columns.contains(f.getName())).toList());
      reader.setRequestedSchema(chosen);
      layout = new ColumnIOFactory().getColumnIO(chosen, stored);
      decoder = new RowDecoder(table, columns, chosen);
    } catch (IOException | RuntimeException e) {
      snapshot.in().close();
      throw unreadable(file, e);
    }
  }

  MessageType schema() {
    return reader.getFileMetaData().getSchema();
  }

  List<BlockMetaData> rowGroups() {
    return reader.getRowGroups();
  }

  /** The next row's values, in the order of the chosen columns; null after the last. */
  @Nullable Object @Nullable [] next() throws IOException {
    try {
      while (group == null || leftInGroup == 0) {
        PageReadStore pages = reader.readNextRowGroup();
        if (pages == null) {
          return null;
        }
        group = layout.getRecordReader(pages, decoder);
        leftInGroup = pages.getRowCount();
      }
      leftInGroup--;
      return group.read();
    } catch (IOException | RuntimeException e) {
      throw unreadable(file, e);
    }
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }

  private static IOException unreadable(Location file, Exception cause) {
    return new IOException(file + " cannot be read as Parquet: " + cause.getMessage(), cause);
  }

  /** An open file with the length that it had when opened, though a commit may replace it. */
  private record Snapshot(FSDataInputStream in, long length, String name) implements InputFile {
    static Snapshot of(Location file) throws IOException {
      while (true) {
        long length = file.status().getLen();
        FSDataInputStream in = file.fs().open(file.path());
        if (file.status().getLen() == length) {
          return new Snapshot(in, length, file.name());
        }
        in.close();
      }
    }

    @Override
    public long getLength() {
      return length;
    }

    @Override
    public SeekableInputStream newStream() {
      return new DelegatingSeekableInputStream(in) {
        @Override
        public long getPos() throws IOException {
          return in.getPos();
        }

        @Override
        public void seek(long position) throws IOException {
          in.seek(position);
        }
      };
    }

    @Override
    public String toString() {
      return name;
    }
  }
}
