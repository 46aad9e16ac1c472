package io.multikey.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.multikey.model.Digest;
import io.multikey.model.ErrorCode;
import io.multikey.model.Head;
import io.multikey.model.Refusal;
import io.multikey.model.SectionName;
import io.multikey.model.Words;
import io.multikey.transfer.json.Json;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * The export format, in JSON Lines: a header, then settings, links, items and pins, and last an end
 * marker with the number of lines before it and their SHA-256. The hash is of each line's text in
 * UTF-8 followed by a line feed, so a file may change its line ends or encoding on the way.
 */
final class ExportFormat {
  static final String NAME = "multikey-export";

  /**
   * The second adds {@code sha256}, {@code contentEncoding}, {@code expiresAt}, and all settings
   * from {@code values} on.
   */
  static final int VERSION = 2;

  /** Every release writes the name first, so that even a cut-off or newer file is recognised. */
  private static final Pattern START =
      Pattern.compile("\\s*\\{\\s*\"format\"\\s*:\\s*\"" + NAME + "\"");

  /** What a file holds. */
  enum Scope {
    /** All of a section, to be restored as it was. */
    SECTION,
    /** Some items, to be merged like any rows. */
    ITEMS
  }

  /** Counts and hashes lines. */
  static final class Seal {
    private final MessageDigest digest = Digest.sha256();
    private long lines;

    /** Takes part of a line, and leaves the buffer as it is. */
    void add(ByteBuffer part) {
      digest.update(part.duplicate());
    }

    void endLine() {
      digest.update((byte) '\n');
      lines++;
    }

    String marker() {
      ObjectNode end =
          Json.object()
              .put("lines", lines)
              .put("sha256", HexFormat.of().formatHex(digest.digest()));
      return new String(Json.toBytes(Json.object().set("end", end)), UTF_8);
    }
  }

  private ExportFormat() {}

  static ObjectNode header(SectionName section, Head head, Scope scope) {
    return Json.object()
        .put("format", NAME)
        .put("version", VERSION)
        .put("scope", Words.of(scope))
        .put("section", section.text())
        .put("revision", head.revision());
  }

  /** The scope of the export that starts with this text; empty if it is no export. */
  static Optional<Scope> scopeOf(String head) {
    if (!START.matcher(head).lookingAt()) {
      return Optional.empty();
    }
    JsonNode header =
        Json.parse("The export's first line", head.strip().lines().findFirst().orElseThrow());
    int version = header.path("version").asInt();
    if (version < 1 || version > VERSION) {
      throw new Refusal(
          ErrorCode.UNREADABLE_FILE,
          "The export has format version "
              + header.path("version")
              + ", and this release reads up to version "
              + VERSION);
    }
    return Optional.of(
        Words.parse("The export's scope", header.path("scope").asText(), Scope.values()));
  }
}
