package org.lowmode.base;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TextStreamsTest {
  private static String read(byte[] bytes) {
    return TextStreams.read(new MemoryFile("f", bytes), 1 << 20);
  }

  private static byte[] gzip(byte[]... members) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (byte[] member : members) {
      try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
        out.write(member);
      }
    }
    return bytes.toByteArray();
  }

  @Test
  void everyEncodingGivesTheSameText() throws IOException {
    String text = "ρ: 1 # café \uD83D\uDE00\n".repeat(9000);
    for (String name : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE")) {
      for (String mark : name.startsWith("UTF-32") ? List.of("\uFEFF") : List.of("\uFEFF", "")) {
        byte[] bytes = (mark + text).getBytes(Charset.forName(name));
        assertThat(read(bytes)).as(name).isEqualTo(text);
        assertThat(read(gzip(bytes))).as(name).isEqualTo(text);
      }
    }
    assertThat(read("café – €".getBytes(Charset.forName("windows-1252")))).isEqualTo("café – €");
    assertThat(read(new byte[0])).isEmpty();
  }

  @Test
  void everyMemberOfAGzipFileIsRead() throws IOException {
    assertThat(read(gzip("a".getBytes(UTF_8), "b".getBytes(UTF_8)))).isEqualTo("ab");
  }

  @Test
  void faultsNameTheFileAndTheCause(@TempDir Path folder) throws IOException {
    byte[] bomb = gzip(new byte[2 << 20]);
    assertThatThrownBy(() -> read(bomb)).hasMessage("f: the file is larger than the limit, 1 MiB");
    assertThatThrownBy(() -> read(Arrays.copyOf(bomb, 40))).hasMessageContaining("cut short");
    byte[] tar = gzip(("x".repeat(257) + "ustar\0").getBytes(US_ASCII));
    assertThatThrownBy(() -> read(tar)).hasMessageContaining("a tar archive");
    assertThatThrownBy(new LocalFile(folder)::digest).hasMessageContaining("it is a folder");
    assertThatThrownBy(new LocalFile(folder.resolve("x"))::digest)
        .isInstanceOf(BadInputException.class)
        .hasMessageEndingWith("x: there is no such file");
  }

  @Test
  void theDigestIsSha256(@TempDir Path folder) throws IOException {
    assertThat(new LocalFile(Files.writeString(folder.resolve("x"), "abc")).digest())
        .isEqualTo("ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
  }
}
