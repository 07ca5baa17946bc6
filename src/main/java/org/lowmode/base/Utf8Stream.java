package org.lowmode.base;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;

/** A reader's characters as UTF-8 bytes. */
final class Utf8Stream extends InputStream {
  private final Reader source;
  private final char[] characters = new char[1 << 13];
  private ByteBuffer pending = ByteBuffer.allocate(0);

  Utf8Stream(Reader source) {
    this.source = source;
  }

  @Override
  public int read() throws IOException {
    return fill() ? pending.get() & 0xff : -1;
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    if (length > 0 && !fill()) {
      return -1;
    }
    int count = Math.min(length, pending.remaining());
    pending.get(target, offset, count);
    return count;
  }

  @Override
  public void close() throws IOException {
    source.close();
  }

  private boolean fill() throws IOException {
    if (pending.hasRemaining()) {
      return true;
    }
    int count = source.read(characters, 0, characters.length - 1);
    if (count <= 0) {
      return false;
    }
    // The halves of a surrogate pair must be encoded together.
    if (Character.isHighSurrogate(characters[count - 1]) && source.read(characters, count, 1) > 0) {
      count++;
    }
    pending = StandardCharsets.UTF_8.encode(CharBuffer.wrap(characters, 0, count));
    return true;
  }
}
