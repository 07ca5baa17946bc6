package org.lowmode.table;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.format.Util;
import org.apache.parquet.format.converter.ParquetMetadataConverter;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.hadoop.metadata.ParquetMetadata;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.jspecify.annotations.Nullable;

/** Writes rows as Parquet to a stream, which it never closes. */
final class RowWriter<R> {
  /** What a writer holds in memory. */
  private static final long ROW_GROUP_BYTES = 16 << 20;

  /** Keeps long texts out of the footer. */
  private static final int STATISTICS_BYTES = 32;

  private final Table<R> table;
  private final Sink sink;
  private final ParquetWriter<@Nullable Object[]> writer;

  /**
   * Starts the rows.
   *
   * @param position how many bytes of the file come before them
   */
  RowWriter(Table<R> table, OutputStream out, long position) throws IOException {
    this.table = table;
    this.sink = new Sink(out, position);
    this.writer =
        new Builder(sink, table)
            .withConf(new Configuration(false))
            .withCompressionCodec(CompressionCodecName.SNAPPY)
            .withRowGroupSize(ROW_GROUP_BYTES)
            .withStatisticsTruncateLength(STATISTICS_BYTES)
            .build();
  }

  void write(R row) throws IOException {
    writeValues(table.values(row));
  }

  void writeValues(@Nullable Object[] values) throws IOException {
    writer.write(values);
  }

  /** Ends the file with a footer that lists these rows alone. */
  void finish() throws IOException {
    writer.close();
  }

  /** Ends the file with a footer that also lists row groups which lie earlier in it. */
  void finishAfter(List<BlockMetaData> earlier) throws IOException {
    finish();
    List<BlockMetaData> groups = new ArrayList<>(earlier);
    groups.addAll(writer.getFooter().getBlocks());
    ParquetMetadata footer = new ParquetMetadata(writer.getFooter().getFileMetaData(), groups);
    long start = sink.getPos();
    Util.writeFileMetaData(
        new ParquetMetadataConverter(STATISTICS_BYTES)
            .toParquetMetadata(ParquetFileWriter.CURRENT_VERSION, footer),
        sink);
    BytesUtils.writeIntLittleEndian(sink, Math.toIntExact(sink.getPos() - start));
    sink.write(ParquetFileWriter.MAGIC);
  }

  private static final class Builder extends ParquetWriter.Builder<@Nullable Object[], Builder> {
    private final Table<?> table;

    Builder(OutputFile file, Table<?> table) {
      super(file);
      this.table = table;
    }

    @Override
    protected Builder self() {
      return this;
    }

    @Override
    @SuppressWarnings("deprecation") // The only form that Spark 3.5's Parquet has.
    protected WriteSupport<@Nullable Object[]> getWriteSupport(Configuration configuration) {
      return new RowEncoder(table);
    }
  }

  /** The stream as Parquet sees it. Its position counts from the start of the file. */
  private static final class Sink extends PositionOutputStream implements OutputFile {
    private final OutputStream out;
    private long position;

    Sink(OutputStream out, long position) {
      this.out = out;
      this.position = position;
    }

    @Override
    public long getPos() {
      return position;
    }

    @Override
    public void write(int value) throws IOException {
      out.write(value);
      position++;
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      out.write(bytes, offset, length);
      position += length;
    }

    @Override
    public PositionOutputStream create(long blockSize) {
      return this;
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSize) {
      return this;
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }
}
