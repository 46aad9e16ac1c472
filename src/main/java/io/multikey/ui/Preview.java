package io.multikey.ui;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import io.multikey.http.schema.Urls;
import io.multikey.model.Entry;
import io.multikey.model.Item;
import io.multikey.model.Limits;
import io.multikey.transfer.json.Json;
import java.io.IOException;
import java.io.StringWriter;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A value in a form that cannot act on the page. At most one of the text, link and image is set.
 *
 * @param cut whether the text is only the start of the value
 */
public record Preview(
    String url,
    String fileName,
    String contentType,
    long size,
    @Nullable String text,
    boolean cut,
    @Nullable String link,
    boolean image) {

  private static final int MAX_IMAGE_BYTES = 64 << 20;
  private static final int MAX_SHOWN_CHARS = 50_000;
  private static final Pattern WEB_LINK = Pattern.compile("(?i)https?://[^\\p{Z}\\p{C}]+");

  /** A browser runs no script of an SVG file that it shows as an image. */
  private static final Pattern IMAGE =
      Pattern.compile("image/(png|jpeg|gif|webp|avif|bmp|svg\\+xml)");

  static Preview of(SectionPaths place, Item item, Supplier<@Nullable Entry> entry) {
    String essence = item.contentType().essence();
    boolean image =
        item.size() > 0 && item.size() <= MAX_IMAGE_BYTES && IMAGE.matcher(essence).matches();
    String text = image ? null : textOf(item, entry);
    String link = null;
    if (text != null
        && text.length() <= MAX_SHOWN_CHARS
        && WEB_LINK.matcher(text.strip()).matches()) {
      link = text.strip();
      text = null;
    } else if (text != null && (essence.endsWith("/json") || essence.endsWith("+json"))) {
      text = indented(text);
    }
    boolean cut = text != null && text.length() > MAX_SHOWN_CHARS;
    return new Preview(
        Urls.value(place.section(), item.key()),
        Card.title(item),
        item.contentType().text(),
        item.size(),
        text != null && cut ? text.substring(0, MAX_SHOWN_CHARS) : text,
        cut,
        link,
        image);
  }

  /** The value if it is text that a page can hold. */
  static @Nullable String textOf(Item item, Supplier<@Nullable Entry> entry) {
    if (item.size() > Limits.CHUNK || item.contentType().encoding() != null) {
      return null;
    }
    String text = requireNonNull(requireNonNull(entry.get()).value()).text();
    return text == null || text.indexOf(0) >= 0 ? null : text;
  }

  /** Token by token, so that numbers keep the digits that they were stored with. */
  private static String indented(String json) {
    StringWriter out = new StringWriter();
    try (JsonParser parser = Json.MAPPER.createParser(json);
        JsonGenerator generator = Json.MAPPER.createGenerator(out).useDefaultPrettyPrinter()) {
      while (parser.nextToken() != null && out.getBuffer().length() <= MAX_SHOWN_CHARS) {
        if (parser.currentToken().isNumeric()) {
          generator.writeNumber(parser.getText());
        } else {
          generator.copyCurrentEvent(parser);
        }
      }
    } catch (IOException notJson) {
      return json;
    }
    return json.isBlank() ? json : out.toString();
  }
}
