package org.lowmode.table;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Optional;
import org.lowmode.base.Digests;

/** A case within a sweep, as 128 bits of a hash. Part of the format: it names vector files. */
record CaseKey(long high, long low) {
  private static final String SUFFIX = ".parquet";

  static CaseKey of(String sweep, String caseId) {
    byte[] text = (caseId + "/" + sweep).getBytes(StandardCharsets.UTF_8);
    ByteBuffer hash = ByteBuffer.wrap(Digests.sha256().digest(text));
    return new CaseKey(hash.getLong(), hash.getLong());
  }

  /** The inverse of {@link #fileName}; empty for any other name. */
  static Optional<CaseKey> ofFileName(String name) {
    if (!name.matches("[0-9a-f]{32}\\" + SUFFIX)) {
      return Optional.empty();
    }
    return Optional.of(
        new CaseKey(
            HexFormat.fromHexDigitsToLong(name, 0, 16),
            HexFormat.fromHexDigitsToLong(name, 16, 32)));
  }

  String fileName() {
    return HexFormat.of().toHexDigits(high) + HexFormat.of().toHexDigits(low) + SUFFIX;
  }
}
