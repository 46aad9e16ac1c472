package io.multikey.transfer.rows;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.multikey.model.Bytes;
import io.multikey.model.ContentType;
import io.multikey.model.Details;
import io.multikey.model.Key;
import io.multikey.model.Refusal;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import io.multikey.model.Text;
import io.multikey.model.Value;
import io.multikey.syntax.TimeSyntax;
import io.multikey.transfer.json.Json;
import io.multikey.transfer.json.JsonBytes;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes rows of cells that stand under the same headers. */
final class Layout {
  private final List<String> headers;
  private final List<List<Column>> columns;
  private final Program program;
  private final Findings findings;
  private final DerivedKeys keys;
  private final Map<Integer, Program.Skip> skips = new HashMap<>();

  Layout(List<String> headers, Columns all, DerivedKeys keys) {
    this.headers = headers;
    this.columns = all.of(headers);
    this.program = all.setting().program();
    this.findings = all.setting().findings();
    this.keys = keys;
    program.all(Program.Skip.class).stream()
        .filter(skip -> headers.contains(skip.column()))
        .forEach(skip -> skips.put(headers.indexOf(skip.column()), skip));
  }

  List<String> headers() {
    return headers;
  }

  /** The cells are in the order of the headers, and may be fewer. */
  void read(RowSink.Place place, List<JsonNode> cells, RowSink sink) {
    for (Map.Entry<Integer, Program.Skip> skip : skips.entrySet()) {
      String text = skip.getKey() < cells.size() ? cells.get(skip.getKey()).asText() : "";
      int value = headers.indexOf("value");
      if (skip.getValue().pattern().matcher(text).matches()
          && (value < 0 || cells.get(value).asText("").isEmpty())) {
        sink.skip(place, skip.getValue().because() + ", " + Text.quote(text));
        return;
      }
    }
    sink.read(place, () -> new Cells(place, cells).toRow());
  }

  /** A row's cells by role. Those left at the end went nowhere, and are reported. */
  private final class Cells {
    private final RowSink.Place place;
    private final List<JsonNode> all;
    private final Map<Role, Column> owners = new EnumMap<>(Role.class);
    private final Map<Role, JsonNode> unused = new EnumMap<>(Role.class);
    private final List<Tag> tags = new ArrayList<>();
    private final List<Map.Entry<Column, JsonNode>> notes = new ArrayList<>(0);
    private final List<Map.Entry<Column, JsonNode>> others = new ArrayList<>(0);

    private boolean novel;

    Cells(RowSink.Place place, List<JsonNode> cells) {
      this.place = place;
      this.all = cells;
      for (int i = 0; i < cells.size(); i++) {
        for (Column column : columns.get(i)) {
          JsonNode cell = column.filled(cells.get(i));
          if (cell != null) {
            add(column, cell);
            novel |= column.isNovel();
          }
        }
      }
    }

    private void add(Column column, JsonNode cell) {
      Role role = column.role;
      Column rival = owners.get(role);
      if (column.role == Role.TAGS || column.role == Role.DIMENSION || column.role == Role.FLAG) {
        tags.addAll(
            requireNonNullElse(column.read(place, () -> column.tags(place, cell)), List.of()));
      } else if (column.role.addsUp()) {
        (column.role == Role.NOTE ? notes : others).add(Map.entry(column, cell));
      } else if (rival != null && rival.rank <= column.rank) {
        others.add(Map.entry(column, cell));
      } else {
        if (rival != null) {
          others.add(Map.entry(rival, requireNonNull(unused.get(role))));
        }
        owners.put(role, column);
        unused.put(role, cell);
      }
    }

    Row toRow() {
      if (tags.isEmpty() && notes.isEmpty() && owners.isEmpty()) {
        throw Refusal.badRequest(
            "The row has nothing in a column that is read. "
                + Table.ADVICE
                + (all.stream().anyMatch(cell -> cell.path(0).isObject())
                    ? ". It holds an array of objects, which path= can name"
                    : ""));
      }
      TagList tagList = TagList.copyOf(tags);
      Column linked = owners.get(Role.URL);
      String url = take(Role.URL);
      String key = take(Role.KEY);
      String suffix = take(Role.KEY_SUFFIX);
      Details details = new Details(take(Role.NAME), description(), take(Role.TYPE));
      String type = take(Role.CONTENT_TYPE);
      ContentType contentType =
          type == null ? null : new ContentType(type, take(Role.CONTENT_ENCODING));
      JsonNode plain = value();
      Bytes bytes = JsonBytes.read("value", plain, take(Role.VALUE_BASE64));
      ContentType valueType =
          bytes != null && program.has(Program.Quirk.TEXT_IN_BASE64) && bytes.text() != null
              ? ContentType.TEXT
              : JsonBytes.contentTypeOf(plain);
      if (bytes == null && url != null) {
        bytes = Bytes.utf8(url);
        valueType = Row.LINK;
      } else if (key != null && url != null) {
        requireNonNull(linked).ignored();
      }
      Value value = bytes == null ? null : Value.of(bytes);
      // Another hash is no error, since the value may have been edited, or the column mean
      // something else.
      JsonNode hash = unused.get(Role.SHA256);
      if (hash != null
          && requireNonNullElse(value, Value.EMPTY).sha256().toString().equals(hash.asText())) {
        unused.remove(Role.SHA256);
      }
      Instant createdAt = time(Role.CREATED_AT);
      key = key == null ? url : suffix == null ? key : key + "@" + suffix;
      Row row =
          new Row(
              key != null
                  ? new Key(key)
                  : keys.of(
                      headers,
                      novel ? List.of() : all,
                      Row.derivedKey(tagList, details, value, contentType),
                      rest(createdAt)),
              tagList,
              details,
              value,
              contentType,
              valueType,
              createdAt,
              time(Role.UPDATED_AT),
              expiry());
      others.forEach(other -> other.getKey().ignored());
      unused.keySet().forEach(role -> requireNonNull(owners.get(role)).ignored());
      return row;
    }

    /** What tells the row from another with the same content. */
    private String rest(@Nullable Instant createdAt) {
      return Stream.concat(
              Stream.ofNullable(createdAt).map(Instant::toString),
              others.stream()
                  .map(other -> Field.spelling(other.getKey().header) + "=" + other.getValue())
                  .sorted())
          .collect(Collectors.joining("\0"));
    }

    private @Nullable JsonNode value() {
      JsonNode plain = unused.remove(Role.VALUE);
      if (plain != null || !program.has(Program.Quirk.ROW_AS_VALUE) || others.isEmpty()) {
        return plain;
      }
      ObjectNode parts = Json.object();
      for (Iterator<Map.Entry<Column, JsonNode>> each = others.iterator(); each.hasNext(); ) {
        Map.Entry<Column, JsonNode> other = each.next();
        String text = other.getValue().asText();
        if (other.getKey().role != Role.IGNORE && !parts.has(other.getKey().header)) {
          // ="0123" is how a file keeps a spreadsheet from taking an ISBN for a number.
          parts.set(
              other.getKey().header,
              text.matches("=\"[^\"]*\"")
                  ? TextNode.valueOf(text.substring(2, text.length() - 1))
                  : other.getValue());
          each.remove();
        }
      }
      return parts;
    }

    private @Nullable String description() {
      Column first = owners.get(Role.DESCRIPTION);
      if (first != null) {
        notes.add(0, Map.entry(first, requireNonNull(unused.remove(Role.DESCRIPTION))));
      }
      String description = null;
      for (Map.Entry<Column, JsonNode> note : notes) {
        String before = description == null ? "" : description + "\n\n";
        String longer =
            note.getKey()
                .read(
                    place,
                    () ->
                        Details.titled(null, before + note.getKey().text(note.getValue()))
                            .description());
        description = longer == null ? description : longer;
      }
      return description;
    }

    private @Nullable Instant expiry() {
      String text = take(Role.EXPIRES_AT);
      if (text == null) {
        return null;
      }
      findings.note("Rows with an expiresAt are deleted at that time");
      return TimeSyntax.parseExported("expiresAt", text);
    }

    private @Nullable String take(Role role) {
      return take(role, Column::text);
    }

    private @Nullable Instant time(Role role) {
      return take(role, Column::time);
    }

    private <T> @Nullable T take(Role role, BiFunction<Column, JsonNode, @Nullable T> reading) {
      Column column = owners.get(role);
      JsonNode cell = unused.remove(role);
      return column == null || cell == null
          ? null
          : column.read(place, () -> reading.apply(column, cell));
    }
  }
}
