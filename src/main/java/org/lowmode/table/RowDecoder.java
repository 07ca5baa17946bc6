package org.lowmode.table;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.Converter;
import org.apache.parquet.io.api.GroupConverter;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.io.api.RecordMaterializer;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;

/** The inverse of {@link RowEncoder}, for chosen columns. One that a file lacks stays null. */
final class RowDecoder extends RecordMaterializer<@Nullable Object[]> {
  private final GroupConverter root;
  private @Nullable Object[] values = new Object[0];
  private Map<String, Double> map = new LinkedHashMap<>();
  private String key = "";

  /** Decodes the fields of {@code stored} into the places that they have in {@code columns}. */
  RowDecoder(Table<?> table, List<String> columns, MessageType stored) {
    Converter[] fields = new Converter[stored.getFieldCount()];
    for (int field = 0; field < fields.length; field++) {
      String name = stored.getFieldName(field);
      int place = columns.indexOf(name);
      fields[field] =
          switch (table.typeOf(name)) {
            case TEXT, INT, LONG, DOUBLE -> new Leaf(value -> values[place] = value);
            case TIMESTAMP ->
                new Leaf(
                    value -> values[place] = Instant.EPOCH.plus((Long) value, ChronoUnit.MICROS));
            case NUMBER_MAP -> mapInto(place);
          };
    }
    root = new Group(() -> values = new Object[columns.size()], fields);
  }

  @Override
  public @Nullable Object[] getCurrentRecord() {
    return values;
  }

  @Override
  public GroupConverter getRootConverter() {
    return root;
  }

  private Converter mapInto(int place) {
    Leaf keys = new Leaf(value -> key = (String) value);
    Leaf numbers = new Leaf(value -> map.put(key, (Double) value));
    Runnable start =
        () -> {
          map = new LinkedHashMap<>();
          values[place] = map;
        };
    return new Group(start, new Group(() -> {}, keys, numbers));
  }

  private static final class Group extends GroupConverter {
    private final Runnable onStart;
    private final Converter[] fields;

    Group(Runnable onStart, Converter... fields) {
      this.onStart = onStart;
      this.fields = fields;
    }

    @Override
    public Converter getConverter(int field) {
      return fields[field];
    }

    @Override
    public void start() {
      onStart.run();
    }

    @Override
    public void end() {}
  }

  private static final class Leaf extends PrimitiveConverter {
    private final Consumer<Object> sink;
    private Binary lastBytes = Binary.EMPTY;
    private String lastText = "";

    Leaf(Consumer<Object> sink) {
      this.sink = sink;
    }

    @Override
    public void addBinary(Binary bytes) {
      if (!bytes.equals(lastBytes)) {
        lastBytes = bytes.copy();
        lastText = bytes.toStringUsingUTF8();
      }
      sink.accept(lastText);
    }

    @Override
    public void addInt(int value) {
      sink.accept(value);
    }

    @Override
    public void addLong(long value) {
      sink.accept(value);
    }

    @Override
    public void addDouble(double value) {
      sink.accept(value);
    }
  }
}
