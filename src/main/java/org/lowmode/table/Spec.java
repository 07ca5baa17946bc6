package org.lowmode.table;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The {@code spec} column, read back.
 *
 * @param keys each key's value: a Double, or else its text
 */
public record Spec(Map<String, Object> keys, Map<String, Double> params) {
  private static final ObjectMapper JSON = new ObjectMapper();

  public static Spec parse(String json) {
    JsonNode root;
    try {
      root = JSON.readTree(json);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException("a stored spec is not JSON: " + e.getOriginalMessage(), e);
    }
    Spec spec = new Spec(new LinkedHashMap<>(), new LinkedHashMap<>());
    root.fieldNames().forEachRemaining(key -> spec.keys.put(key, plain(root.path(key))));
    spec.keys.remove("params");
    JsonNode params = root.path("params");
    params
        .fieldNames()
        .forEachRemaining(name -> spec.params.put(name, params.path(name).asDouble()));
    return spec;
  }

  /** The intervals along each side; 0 for a matrix. */
  public int mesh() {
    return (int) number("mesh", 0);
  }

  /** The box's length along each of its axes. */
  public double[] sides() {
    return Stream.of("lx", "ly", "lz")
        .limit((int) number("dim", 1))
        .mapToDouble(key -> number(key, 1))
        .toArray();
  }

  private double number(String key, double fallback) {
    return keys.get(key) instanceof Double value ? value : fallback;
  }

  private static Object plain(JsonNode node) {
    if (node.isArray()) {
      List<String> items = new ArrayList<>();
      node.forEach(item -> items.add(item.asText()));
      return String.join(" ", items);
    }
    return node.isNumber() ? (Object) node.asDouble() : node.asText();
  }
}
