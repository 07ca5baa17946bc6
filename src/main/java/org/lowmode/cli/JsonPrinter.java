package org.lowmode.cli;

import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lowmode.base.Json;

/** One object a line. A repeated column name gets a suffix, so that no reader drops a value. */
final class JsonPrinter implements RowPrinter {
  private final PrintWriter out;
  private final Set<String> keys = new LinkedHashSet<>();

  JsonPrinter(PrintWriter out, List<String> names) {
    this.out = out;
    for (String name : names) {
      String key = name;
      for (int copy = 2; keys.contains(key) || (copy > 2 && names.contains(key)); copy++) {
        key = name + "_" + copy;
      }
      keys.add(key);
    }
  }

  @Override
  public void row(List<? extends @Nullable Object> values) {
    Map<String, @Nullable Object> object = new LinkedHashMap<>();
    for (String key : keys) {
      object.put(key, values.get(object.size()));
    }
    out.append(Json.write(object)).append('\n');
  }

  @Override
  public void close() {
    out.flush();
  }
}
