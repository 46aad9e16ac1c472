package io.multikey.transfer.read;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.model.Bytes;
import io.multikey.model.ContentType;
import io.multikey.model.Details;
import io.multikey.model.Key;
import io.multikey.model.Refusal;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import io.multikey.model.Text;
import io.multikey.model.Value;
import io.multikey.model.Words;
import io.multikey.syntax.FreeText;
import io.multikey.syntax.TimeSyntax;
import io.multikey.transfer.json.Fields;
import io.multikey.transfer.json.Json;
import io.multikey.transfer.json.JsonBytes;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the columns of a table or the fields of an object mean, and how a row is made of them. */
final class Layout {
  /** Whose habits the columns follow. */
  enum Origin {
    ANY(Map.of()),
    PINBOARD(
        Map.of(
            "href",
            Column.URL,
            "description",
            Column.NAME,
            "extended",
            Column.DESCRIPTION,
            "time",
            Column.CREATED_AT)),
    POCKET(Map.of("timeadded", Column.CREATED_AT));

    @SuppressWarnings("ImmutableEnumChecker") // Map.of is immutable.
    private final Map<String, Column> own;

    Origin(Map<String, Column> own) {
      this.own = own;
    }

    static Origin of(List<String> headers) {
      List<String> spelt = headers.stream().map(Column::spelling).toList();
      if (spelt.contains("href")
          && !spelt.contains("url")
          && (spelt.contains("extended") || spelt.contains("toread"))) {
        return PINBOARD;
      }
      return spelt.containsAll(List.of("url", "timeadded", "status")) ? POCKET : ANY;
    }
  }

  /** A list as pandas writes one into a cell. */
  private static final Pattern PYTHON_LIST =
      Pattern.compile("\\['[^'\\\\]*+(?:', ?'[^'\\\\]*+)*+']");

  private final List<String> headers;
  private final List<@Nullable Column> columns = new ArrayList<>();
  private final Origin origin;
  private final FreeText.Split split;
  private final RowSink sink;
  private boolean notedADate;

  Layout(List<String> headers, Origin origin, FreeText.Split split, RowSink sink) {
    this.headers = headers;
    this.origin = origin;
    this.split = split;
    this.sink = sink;
    for (String header : headers) {
      String spelling = Column.spelling(header);
      Column column =
          origin.own.containsKey(spelling) ? origin.own.get(spelling) : Column.spelt(spelling);
      // Another program's column of such a name must not make us delete its rows.
      if (column == Column.EXPIRES_AT && !(header.equals("expiresAt") && headers.contains("key"))) {
        column = null;
      }
      if (column != null
          && column != Column.TAGS
          && column != Column.TAG
          && columns.contains(column)) {
        throw Upload.unreadable("The column " + Text.quote(header) + " is there twice");
      }
      columns.add(column);
      if (column == null && !spelling.isEmpty()) {
        sink.ignored(Text.trim(header));
      }
    }
  }

  List<String> headers() {
    return headers;
  }

  /** Makes a row of cells, which are in the order of the headers and may be fewer. */
  Row row(List<JsonNode> cells) {
    Cells row = new Cells();
    List<Tag> tags = new ArrayList<>();
    for (int i = 0; i < cells.size(); i++) {
      JsonNode cell = cells.get(i);
      Column column = columns.get(i);
      if (cell.isNull() || (cell.isTextual() && cell.asText().isEmpty())) {
        continue;
      }
      if (column == Column.TAGS || column == Column.TAG) {
        tags.addAll(tags(cell));
      } else if (column != null) {
        row.unused.put(column, cell);
      } else if (Column.spelling(headers.get(i)).isEmpty()) {
        sink.ignored("(column " + (i + 1) + ", which has no header)");
      }
    }
    if (tags.isEmpty() && row.unused.isEmpty()) {
      boolean wraps = cells.stream().anyMatch(cell -> cell.path(0).isObject());
      throw Refusal.badRequest(
          "The row has nothing in a column named "
              + Column.EXPECTED
              + (wraps ? ". It holds an array of objects; send that array itself" : ""));
    }
    Row made = row.toRow(TagList.copyOf(tags));
    row.unused
        .keySet()
        .forEach(column -> sink.ignored(Text.trim(headers.get(columns.indexOf(column)))));
    return made;
  }

  /** The tags in text that one character separates, and that knows no quotes. */
  static TagList separated(String text, String separator) {
    return TagList.named(
        Stream.of(text.split(separator, -1)).filter(name -> !Text.trim(name).isEmpty()).toList());
  }

  /** Seconds since 1970. Some browsers write milliseconds or microseconds instead. */
  static Instant sinceEpoch(String digits) {
    long number = Long.parseLong(digits);
    long millis =
        number < 100_000_000_000L
            ? number * 1000
            : number < 100_000_000_000_000L ? number : number / 1000;
    return TimeSyntax.inRange("The date", Instant.ofEpochMilli(millis));
  }

  private TagList tags(JsonNode cell) {
    if (cell.isArray()) {
      return TagList.named(
          cell.valueStream()
              .filter(each -> !each.isNull())
              .map(each -> Fields.scalar("tags", each))
              .filter(name -> !Text.trim(name).isEmpty())
              .toList());
    }
    String text = Fields.scalar("tags", cell);
    if (text.equals("[]")) {
      return TagList.EMPTY;
    }
    if (text.startsWith("[\"") && text.endsWith("\"]")) {
      return tags(Json.parse("The list of tags", text));
    }
    if (PYTHON_LIST.matcher(text).matches()) {
      return separated(text.substring(2, text.length() - 2), "', ?'");
    }
    if (origin == Origin.ANY
        && split == FreeText.Split.AUTO
        && !text.contains("\"")
        && (text.contains("|") || text.contains(";"))) {
      sink.note(
          "Some tags have a ';' or '|' in them, which does not separate tags. With split=any, a ';'"
              + " does");
    }
    return switch (origin) {
      case PINBOARD -> separated(text, "\\s");
      case POCKET -> separated(text, "\\|");
      case ANY -> FreeText.parse(text, split);
    };
  }

  /** A row's cells by meaning. Those left at the end went nowhere, and are reported. */
  private final class Cells {
    private final Map<Column, JsonNode> unused = new EnumMap<>(Column.class);

    Row toRow(TagList tags) {
      String url = text(Column.URL);
      String key = take(Column.KEY, Column.ID, Column.URL);
      Details details =
          new Details(take(Column.NAME, Column.TITLE), take(Column.DESCRIPTION), take(Column.TYPE));
      String type = take(Column.CONTENT_TYPE);
      String encoding = type == null ? null : take(Column.CONTENT_ENCODING);
      ContentType contentType = type == null ? null : new ContentType(type, encoding);
      JsonNode plain = unused.remove(Column.VALUE);
      String encoded = take(Column.VALUE_BASE64);
      Bytes bytes = JsonBytes.read("value", plain, encoded);
      ContentType valueType = JsonBytes.contentTypeOf(plain);
      if (bytes == null && url != null) {
        unused.remove(Column.URL);
        bytes = Bytes.utf8(url);
        valueType = Row.LINK;
      }
      Value value = bytes == null ? null : Value.of(bytes);
      // Another hash is no error, since the value may have been edited, or the column mean
      // something else.
      if (unused.containsKey(Column.SHA256)
          && requireNonNullElse(value, Value.EMPTY)
              .sha256()
              .toString()
              .equals(unused.get(Column.SHA256).asText())) {
        unused.remove(Column.SHA256);
      }
      return new Row(
          key == null ? Row.derivedKey(tags, details, value, contentType) : new Key(key),
          tags,
          details,
          value,
          contentType,
          valueType,
          time(Column.CREATED_AT),
          time(Column.UPDATED_AT),
          expiry());
    }

    private @Nullable Instant expiry() {
      String text = take(Column.EXPIRES_AT);
      if (text == null) {
        return null;
      }
      sink.note("Rows with an expiresAt are deleted at that time");
      return TimeSyntax.parseExported("expiresAt", text);
    }

    private @Nullable String take(Column... inOrder) {
      for (Column column : inOrder) {
        String text = text(column);
        if (text != null) {
          unused.remove(column);
          return text;
        }
      }
      return null;
    }

    private @Nullable String text(Column column) {
      JsonNode cell = unused.get(column);
      return cell == null ? null : Fields.scalar(Words.of(column), cell);
    }

    /** A date such as 01/02/2024 is not guessed at; the row is imported without it. */
    private @Nullable Instant time(Column column) {
      JsonNode cell = unused.remove(column);
      if (cell == null) {
        return null;
      }
      try {
        String text = cell.asText();
        return text.matches("[0-9]{9,17}") ? sinceEpoch(text) : TimeSyntax.parse("The date", text);
      } catch (Refusal e) {
        if (!notedADate) {
          notedADate = true;
          sink.note(e.detail() + ". Rows with such a date got the time of the import");
        }
        return null;
      }
    }
  }
}
