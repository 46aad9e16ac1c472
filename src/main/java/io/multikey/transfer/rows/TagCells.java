package io.multikey.transfer.rows;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.model.Tag;
import io.multikey.model.Text;
import io.multikey.model.Words;
import io.multikey.syntax.FreeText;
import io.multikey.syntax.FreeText.Split;
import io.multikey.transfer.json.Fields;
import io.multikey.transfer.json.Json;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the tags of one column, which has one separator. A cell may also be a list, or a map of
 * dimensions.
 */
final class TagCells {
  /** A cell with both of two marks, as in "Tea, green; review", is cut at the earlier here. */
  private static final List<Map.Entry<Split, String>> MARKS =
      List.of(
          Map.entry(Split.BARS, "|"),
          Map.entry(Split.SEMICOLONS, ";"),
          Map.entry(Split.COMMAS, ","));

  private static final Map<String, String> NAMES =
      Map.of(
          ",",
          "commas",
          " ",
          "spaces",
          ";",
          "semicolons",
          "|",
          "bars",
          "/",
          "slashes",
          ":",
          "colons",
          "",
          "nothing");

  /** The next text in a list as Python prints one. */
  private static final Pattern PYTHON =
      Pattern.compile(
          "\\G(?:^\\[|, ?)(?:'((?:[^'\\\\]++|\\\\.)*+)'|\"((?:[^\"\\\\]++|\\\\.)*+)\")");

  private final Split split;
  private final @Nullable String literal;
  private final boolean lists;

  /**
   * @param literal the one character between tags in text that knows no quotes, or none; or null to
   *     go by the split
   * @param lists whether text such as ["a", "b"] is one
   */
  TagCells(Split split, @Nullable String literal, boolean lists) {
    this.split = split;
    this.literal = literal;
    this.lists = lists;
  }

  /**
   * The mark that most cells have. Without any it is AUTO, which cuts at spaces and still copes
   * with a comma further on.
   */
  static Split chosenFrom(List<JsonNode> sample, boolean mayBeWords) {
    List<String> texts = texts(sample);
    Split best = Split.AUTO;
    long most = 0;
    for (Map.Entry<Split, String> mark : MARKS) {
      long cells = texts.stream().filter(text -> FreeText.has(text, mark.getValue())).count();
      if (cells > most) {
        best = mark.getKey();
        most = cells;
      }
    }
    if (!mayBeWords) {
      return most == 0 ? Split.COMMAS : best;
    }
    return mostlyWords(texts, most) ? Split.AUTO : best;
  }

  /**
   * A cell of the sample that stays one tag though it may well be several; null if there is none.
   */
  @Nullable String doubt(List<JsonNode> sample) {
    String mark =
        MARKS.stream()
            .filter(each -> each.getKey() == split)
            .map(Map.Entry::getValue)
            .findFirst()
            .orElse(null);
    if (literal != null || mark == null) {
      return null;
    }
    List<String> texts = texts(sample);
    List<String> whole = texts.stream().filter(text -> !FreeText.has(text, mark)).toList();
    List<String> phrases = whole.stream().filter(text -> text.contains(" ")).toList();
    int marked = texts.size() - whole.size();
    return whole.stream()
        .filter(TagCells::hasMark)
        .findFirst()
        .orElse(marked > 0 && phrases.size() > marked ? phrases.get(0) : null);
  }

  private static List<String> texts(List<JsonNode> sample) {
    return sample.stream()
        .filter(JsonNode::isTextual)
        .map(cell -> Text.trim(cell.asText()))
        .filter(text -> !looksListed(text))
        .toList();
  }

  private static boolean hasMark(String text) {
    return FreeText.has(text, ",") || FreeText.has(text, ";") || FreeText.has(text, "|");
  }

  /**
   * Whether most cells with a blank and no mark are lists of words, and outnumber those with a
   * mark. A word is a tag of its own if it is a dimension's, or stands in another cell too. A cell
   * with two dimensions settles it.
   */
  private static boolean mostlyWords(List<String> texts, long marked) {
    Map<String, Long> cellsWith =
        texts.stream()
            .distinct()
            .flatMap(text -> Stream.of(text.split("[ ,;|]+")).distinct())
            .collect(Collectors.groupingBy(word -> word, Collectors.counting()));
    List<List<String>> phrases =
        texts.stream()
            .filter(text -> !hasMark(text))
            .map(text -> List.of(text.split(" +")))
            .filter(words -> words.size() > 1)
            .toList();
    Predicate<String> isTag = word -> word.contains("=") || cellsWith.getOrDefault(word, 0L) > 1;
    // Tags of several words are mostly names, with capitals.
    boolean rare = phrases.size() > 2 * marked;
    long lists =
        phrases.stream()
            .filter(
                words ->
                    2 * words.stream().filter(isTag).count() > words.size()
                        || (rare && words.stream().allMatch(word -> word.equals(Text.lower(word)))))
            .count();
    return (lists > marked && 2 * lists > phrases.size())
        || phrases.stream()
            .anyMatch(
                words -> words.stream().filter(word -> word.matches("[^=]+=[^=]+")).count() > 1);
  }

  /** Null if no cell of the sample needs one. */
  @Nullable String separator(List<JsonNode> sample) {
    if (sample.stream().noneMatch(cell -> cell.isTextual() && !looksListed(cell.asText()))) {
      return null;
    }
    return literal != null
        ? NAMES.get(literal)
        : Words.of(split == Split.AUTO ? Split.SPACES : split);
  }

  /** Whether the cell has a mark that the sample gave no reason to cut at. */
  boolean surprises(JsonNode cell) {
    String text = cell.asText();
    return literal == null && split == Split.AUTO && !looksListed(text) && hasMark(text);
  }

  List<Tag> read(JsonNode cell) {
    if (cell.isArray()) {
      return named(
          cell.valueStream()
              .filter(each -> !each.isNull())
              .map(each -> Fields.scalar("tags", each.isObject() ? nameOf(each) : each)));
    }
    if (cell.isObject()) {
      return named(
          cell.propertyStream()
              .map(
                  each ->
                      each.getValue().isNull()
                          ? each.getKey()
                          : each.getKey() + "=" + Fields.scalar("tags", each.getValue())));
    }
    String text = cell.asText();
    List<Tag> listed = lists && !"".equals(literal) && looksListed(text) ? listed(text) : null;
    if (listed != null) {
      return listed;
    }
    if (literal == null) {
      return FreeText.parse(text, split);
    }
    return named(
        literal.isEmpty()
            ? Stream.of(text)
            : Stream.of(text.split(literal.equals(" ") ? "\\s" : "\\" + literal)));
  }

  private @Nullable List<Tag> listed(String text) {
    List<MatchResult> found = PYTHON.matcher(text).results().toList();
    if (text.equals("[]")
        || (text.startsWith("[\"")
            && text.endsWith("\"]")
            && found.stream().allMatch(each -> each.group(1) == null))) {
      return read(Json.parse("The list of tags", text));
    }
    return found.isEmpty() || found.get(found.size() - 1).end() != text.length() - 1
        ? null
        : named(
            found.stream()
                .map(
                    each ->
                        requireNonNullElse(each.group(1), each.group(2))
                            .replaceAll("\\\\(['\"\\\\])", "$1")));
  }

  private static boolean looksListed(String text) {
    return text.endsWith("]")
        && (text.equals("[]") || text.startsWith("[\"") || text.startsWith("['"));
  }

  private static JsonNode nameOf(JsonNode tag) {
    return Stream.of("name", "label", "tag", "title")
        .map(tag::path)
        .filter(JsonNode::isTextual)
        .findFirst()
        .orElse(tag);
  }

  private static List<Tag> named(Stream<String> names) {
    return names.filter(name -> !Text.trim(name).isEmpty()).map(Tag::new).toList();
  }
}
