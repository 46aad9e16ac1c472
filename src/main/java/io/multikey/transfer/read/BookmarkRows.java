package io.multikey.transfer.read;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.TextNode;
import io.multikey.model.Text;
import io.multikey.transfer.rows.KnownPrograms;
import io.multikey.transfer.rows.Origin;
import io.multikey.transfer.rows.Table;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jsoup.parser.Parser;

/**
 * Rows from the bookmark file that browsers export, or from Pocket's or Instapaper's HTML.
 *
 * <p>A folder is a heading (h3) followed by a list (dl), and a link's note (dd) follows the link.
 * Programs write titles and notes without escaping them, so this is not parsed as HTML, in which an
 * open {@code <textarea>} swallows the rest. Only the tags of the outline end a text.
 */
final class BookmarkRows {
  private static final int DEEPEST = 200;

  /** These end any text. */
  private static final Set<String> OUTLINE = Set.of("dt", "dd", "/dd", "dl", "/dl");

  private static final Set<String> ENDS_TITLE =
      Set.of("a", "/a", "li", "/li", "h1", "/h1", "h3", "/h3", "/title", "/ul", "/ol");
  private static final Pattern ATTRIBUTE =
      Pattern.compile("([^\\s=\"'/]++)(?:\\s*+=\\s*+(?:\"([^\"]*+)\"|'([^']*+)'|(\\S*+)))?");
  private static final Pattern PLAIN_TAG = Pattern.compile("(?i)<(/?)([a-z][a-z0-9]*+) ?/?>");

  private final HtmlTags tags;
  private final Reading reading;
  private final Table table;
  private final Deque<String> folders = new ArrayDeque<>();
  private final Map<String, JsonNode> link = new LinkedHashMap<>();
  private long line;
  private String heading = "";
  private String part = "";
  private boolean partsAreFolders;
  private boolean sawList;

  private BookmarkRows(RowLimit text, Reading reading) {
    this.tags = new HtmlTags(text);
    this.reading = reading;
    this.table = reading.table(new Origin(Origin.Cells.TIDIED, KnownPrograms.BOOKMARKS, null));
  }

  static void read(TextFile file, Reading reading) throws IOException {
    try (RowLimit text = reading.open(file)) {
      new BookmarkRows(text, reading).read();
    }
  }

  static void noteFolder(Reading reading, String name) {
    reading.findings.note(
        "folders", () -> "The note of the folder " + Text.quote(name) + " was not imported");
  }

  private void read() throws IOException {
    try {
      for (String tag = tags.next(); tag != null; tag = tags.next()) {
        take(tag);
      }
      finishLink();
    } catch (RowLimit.Exceeded e) {
      reading.sink.failed(
          reading.nextRow(tags.line()), RowLimit.restUnread(String.valueOf(e.getMessage())));
    }
    if (!sawList) {
      throw Upload.unreadable("The file is HTML or XML, but has no list of bookmarks");
    }
    table.finish();
  }

  private void take(String tag) throws IOException {
    if (Set.of("a", "h1", "h3", "dl", "/dl", "dt").contains(tag)) {
      finishLink();
    }
    switch (tag) {
      case "a" -> beginLink();
      case "title" -> partsAreFolders = title().contains("Instapaper");
      case "h1" -> part = title();
      case "h3" -> heading = title();
      case "ul", "ol" -> sawList = true;
      case "dl" -> {
        if (folders.size() > DEEPEST) {
          throw Upload.unreadable(
              "At line " + tags.line() + " the folders are nested more than " + DEEPEST + " deep");
        }
        folders.addLast(heading);
        heading = "";
        sawList = true;
      }
      case "/dl" -> {
        folders.pollLast();
        heading = "";
      }
      case "dd" ->
          takeNote(
              plain(
                  tags.textUntil(OUTLINE::contains)
                      .replaceFirst("(?i)(\\s*+<(hr|p)>)++\\s*+\\z", "")));
      default -> {}
    }
  }

  private void beginLink() throws IOException {
    sawList = true;
    line = tags.line();
    ArrayNode names = JsonNodeFactory.instance.arrayNode().add(partsAreFolders ? part : "");
    folders.forEach(names::add);
    link.put(KnownPrograms.FOLDERS, names);
    ATTRIBUTE
        .matcher(tags.attributes())
        .results()
        .forEach(
            attribute -> {
              String value =
                  IntStream.of(2, 3, 4)
                      .mapToObj(attribute::group)
                      .filter(Objects::nonNull)
                      .findFirst()
                      .orElse("");
              link.putIfAbsent(
                  Text.lower(attribute.group(1)), TextNode.valueOf(unescaped(value, true)));
            });
    link.put("text", TextNode.valueOf(title()));
    if (!partsAreFolders && folders.isEmpty() && link.containsKey("time_added")) {
      link.put("status", TextNode.valueOf(part));
    }
  }

  private void takeNote(String note) {
    if (!link.isEmpty()) {
      link.merge(
          "note",
          TextNode.valueOf(note),
          (first, second) -> TextNode.valueOf(first.asText() + "\n" + note));
    } else if (!note.isBlank()) {
      noteFolder(reading, heading);
    }
  }

  private void finishLink() {
    if (link.isEmpty()) {
      return;
    }
    if (Text.filled(link.getOrDefault("href", TextNode.valueOf("")).asText()) == null) {
      reading.sink.failed(
          reading.nextRow(line),
          "The bookmark "
              + Text.quote(String.valueOf(requireNonNull(link.get("text")).asText()))
              + " has no URL");
    } else {
      table.add(reading.nextRow(line), List.copyOf(link.keySet()), List.copyOf(link.values()));
    }
    link.clear();
  }

  private String title() throws IOException {
    return Text.trim(
        plain(tags.textUntil(tag -> OUTLINE.contains(tag) || ENDS_TITLE.contains(tag)))
            .replaceAll("[\\s\\u00A0]++", " "));
  }

  /**
   * Line breaks and bare tags that pair up are markup. Any other tag is what someone wrote, or
   * holds something, and stays.
   */
  private static String plain(String html) {
    if (html.indexOf('<') < 0) {
      return unescaped(html, false);
    }
    Set<String> seen =
        PLAIN_TAG
            .matcher(html)
            .results()
            .map(tag -> Text.lower(tag.group(1) + tag.group(2)))
            .collect(Collectors.toSet());
    return unescaped(
        PLAIN_TAG
            .matcher(html)
            .replaceAll(
                tag -> {
                  String name = Text.lower(tag.group(2));
                  boolean paired = seen.contains(name) && seen.contains("/" + name);
                  return name.equals("br") || (name.equals("p") && tag.group(1).isEmpty())
                      ? "\n"
                      : paired ? "" : "$0";
                }),
        false);
  }

  private static String unescaped(String text, boolean inAttribute) {
    return text.indexOf('&') < 0 ? text : Parser.unescapeEntities(text, inAttribute);
  }
}
