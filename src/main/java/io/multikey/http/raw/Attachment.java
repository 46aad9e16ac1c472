package io.multikey.http.raw;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.multikey.model.Item;
import io.multikey.model.Text;
import java.net.URLEncoder;

/** The header {@code Content-Disposition} of a download, as in RFC 6266. */
final class Attachment {
  /** What file systems take. */
  private static final int LONGEST = 200;

  private Attachment() {}

  /** Names the file after the item, or else after the last part of its key. */
  static String of(Item item) {
    String name = Text.filled(item.details().name());
    if (name == null) {
      name = item.key().text().replaceFirst("/+$", "").replaceFirst("(?s).*/", "");
    }
    // No name may lead a client out of its folder.
    String safe =
        Text.trim(name).replaceAll("[/\\\\\\p{Cc}]", "_").replaceFirst("^\\.{0,2}$", "value");
    int excess = Text.length(safe) - LONGEST;
    safe = excess > 0 ? safe.substring(safe.offsetByCodePoints(0, excess)) : safe;
    String plain = safe.replaceAll("[^ -~]|[\"%;]", "_");
    return "attachment; filename=\""
        + plain
        + "\""
        + (plain.equals(safe) ? "" : "; filename*=UTF-8''" + encoded(safe));
  }

  private static String encoded(String name) {
    return URLEncoder.encode(name, UTF_8).replace("+", "%20").replace("*", "%2A");
  }
}
