package org.lowmode.base;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/** A file for tests, which counts how often it is opened. */
public final class MemoryFile implements InputFile {
  private final String name;
  private final byte[] bytes;
  private final String digest;
  private int opened;

  public MemoryFile(String name, byte[] bytes) {
    this.name = name;
    this.bytes = bytes.clone();
    this.digest = HexFormat.of().formatHex(Digests.sha256().digest(bytes));
  }

  public MemoryFile(String name, String text) {
    this(name, text.getBytes(StandardCharsets.UTF_8));
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public InputStream open() {
    opened++;
    return new ByteArrayInputStream(bytes);
  }

  @Override
  public String digest() {
    return digest;
  }

  public int opened() {
    return opened;
  }
}
