package org.lowmode.spark;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Serializes a record, which Spark's Kryo 4 cannot. Lists, maps and instants are written by their
 * declared type and may not be null, so that the JDK's hidden classes need no registration.
 */
final class RecordSerializer<T extends Record> extends Serializer<T> {
  private final Method[] accessors;
  private final Constructor<T> constructor;

  RecordSerializer(Class<T> type) {
    RecordComponent[] components = type.getRecordComponents();
    accessors = Arrays.stream(components).map(RecordComponent::getAccessor).toArray(Method[]::new);
    try {
      constructor =
          type.getDeclaredConstructor(
              Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new));
    } catch (NoSuchMethodException e) {
      throw new IllegalStateException("every record has a canonical constructor", e);
    }
  }

  @Override
  public void write(Kryo kryo, Output out, T record) {
    try {
      for (Method accessor : accessors) {
        writeComponent(kryo, out, accessor.invoke(record));
      }
    } catch (ReflectiveOperationException e) {
      throw new KryoException(e);
    }
  }

  @Override
  public T read(Kryo kryo, Input in, Class<T> type) {
    @Nullable Object[] values = new Object[accessors.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = readComponent(kryo, in, accessors[i].getReturnType());
    }
    try {
      return constructor.newInstance(values);
    } catch (ReflectiveOperationException e) {
      throw new KryoException(e);
    }
  }

  private static void writeComponent(Kryo kryo, Output out, @Nullable Object value) {
    if (value instanceof List<?> list) {
      out.writeInt(list.size(), true);
      list.forEach(element -> kryo.writeClassAndObject(out, element));
    } else if (value instanceof Map<?, ?> map) {
      out.writeInt(map.size(), true);
      map.forEach(
          (key, element) -> {
            kryo.writeClassAndObject(out, key);
            kryo.writeClassAndObject(out, element);
          });
    } else if (value instanceof Instant time) {
      out.writeLong(time.getEpochSecond());
      out.writeInt(time.getNano());
    } else {
      kryo.writeClassAndObject(out, value);
    }
  }

  private static @Nullable Object readComponent(Kryo kryo, Input in, Class<?> type) {
    if (type == List.class) {
      List<Object> list = new ArrayList<>();
      for (int left = in.readInt(true); left > 0; left--) {
        list.add(kryo.readClassAndObject(in));
      }
      return list;
    }
    if (type == Map.class) {
      Map<Object, Object> map = new LinkedHashMap<>();
      for (int left = in.readInt(true); left > 0; left--) {
        map.put(kryo.readClassAndObject(in), kryo.readClassAndObject(in));
      }
      return map;
    }
    if (type == Instant.class) {
      return Instant.ofEpochSecond(in.readLong(), in.readInt());
    }
    return kryo.readClassAndObject(in);
  }
}
