package io.multikey.transfer.rows;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.multikey.model.Refusal;
import io.multikey.model.Tag;
import io.multikey.model.Text;
import io.multikey.syntax.FreeText.Split;
import io.multikey.transfer.json.Fields;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One use of one of a file's columns, with what the sample showed of it. */
final class Column {
  private static final Set<String> YES = Set.of("1", "true", "yes", "y");

  private static final String CHOICE =
      "To choose, use split=commas, spaces, semicolons or bars; split=any cuts at the first three";

  final String header;
  final Role role;

  /** Of two with one role, the lower counts. */
  final int rank;

  private final Field field;
  private final boolean lenient;
  private final Origin.Cells trust;
  private final Findings findings;
  private final TagCells tags;
  private final Dates dates;
  private final boolean novel;
  private boolean reported;

  /** All that is the same for the columns of one file. */
  record Setting(Program program, Origin origin, Choices choices, Findings findings) {}

  /**
   * @param lenient whether a cell that does not fit is passed over, and its row kept
   */
  Column(
      String header,
      Field field,
      int rank,
      boolean lenient,
      Setting setting,
      List<JsonNode> sample) {
    this.header = Text.trim(header);
    this.field = field;
    this.role = field.role();
    this.rank = rank;
    this.lenient = lenient || role == Role.CREATED_AT || role == Role.UPDATED_AT;
    this.novel =
        role != Role.IGNORE
            && role != Role.CREATED_AT
            && role != Role.UPDATED_AT
            && Field.OWN.stream().noneMatch(own -> own.isNamed(Field.spelling(header)));
    this.trust = setting.origin().cells();
    this.findings = setting.findings();
    this.tags = tagCells(setting, role == Role.TAGS ? sample : List.of());
    Dates.Order usual =
        setting.program().has(Program.Quirk.DAY_FIRST) ? Dates.Order.DAY_FIRST : null;
    this.dates =
        new Dates(
            setting.choices().dates() != null ? setting.choices().dates() : usual,
            role == Role.CREATED_AT || role == Role.UPDATED_AT ? sample : List.of());
  }

  /** Whether it gives an item content that the first release would have left out. */
  boolean isNovel() {
    return novel;
  }

  @Nullable String separator(List<JsonNode> sample) {
    return role == Role.TAGS ? tags.separator(sample) : null;
  }

  /** The cell without what depends on who saved the file; null if nothing is left. */
  @Nullable JsonNode filled(JsonNode cell) {
    if (cell.isNull() || (cell.isContainerNode() && cell.isEmpty() && role != Role.VALUE)) {
      return null;
    }
    String text = cell.textValue();
    if (text == null) {
      return cell;
    }
    boolean tidy =
        switch (trust) {
          case TIDIED -> role != Role.VALUE || text.indexOf('\n') < 0;
          // The parser has taken ASCII's blanks off a cell without quotes, but not others.
          case QUOTED ->
              role != Role.VALUE
                  || (text.indexOf('\n') < 0
                      && text.indexOf('\r') < 0
                      && text.equals(text.strip()));
          case EXACT, OWN -> false;
        };
    String kept = tidy ? Text.unixLines(Text.trim(text)) : text;
    return kept.isEmpty() ? null : kept.equals(text) ? cell : TextNode.valueOf(kept);
  }

  /**
   * Reads a cell. If it does not fit, either that is noted and this gives null, or its row fails.
   */
  <T> @Nullable T read(RowSink.Place place, Supplier<@Nullable T> reading) {
    try {
      return reading.get();
    } catch (Refusal e) {
      if (!lenient) {
        throw e;
      }
      findings.note(
          "cells that were passed over",
          () -> place + " was imported without its " + Text.quote(header) + ": " + e.detail());
      return null;
    }
  }

  List<Tag> tags(RowSink.Place place, JsonNode cell) {
    if (role == Role.FLAG) {
      return YES.contains(Text.lower(cell.asText()))
          ? List.of(new Tag(requireNonNull(field.detail())))
          : List.of();
    }
    if (role == Role.DIMENSION) {
      return (cell.isArray() ? cell.valueStream() : Stream.of(cell))
          .map(each -> new Tag(header + "=" + Text.trim(Fields.scalar(header, each))))
          .toList();
    }
    if (trust != Origin.Cells.OWN && tags.surprises(cell)) {
      findings.note(
          "separators",
          () ->
              place
                  + " has "
                  + Text.quote(cell.asText())
                  + " in "
                  + Text.quote(header)
                  + ", whose other tags stand between spaces. It was cut at commas if it has any,"
                  + " and never at ';' or '|'. "
                  + CHOICE);
    }
    List<Tag> read = tags.read(cell);
    return field.placeholders().isEmpty()
        ? read
        : read.stream().filter(tag -> !field.placeholders().contains(tag.name())).toList();
  }

  @Nullable Instant time(JsonNode cell) {
    return dates.read(Fields.scalar(header, cell));
  }

  /** Refuses what an item cannot hold in this role. */
  String text(JsonNode cell) {
    if (role == Role.NOTE && cell.isArray()) {
      // Highlights, each with what was marked and what was said of it.
      return cell.valueStream()
          .flatMap(
              each ->
                  each.isObject()
                      ? Stream.of(each.path("quote"), each.path("text"))
                      : Stream.of(each))
          .map(JsonNode::asText)
          .filter(part -> !part.isEmpty())
          .collect(Collectors.joining("\n"));
    }
    String text = Fields.scalar(header, cell);
    // A browser drops tabs and line breaks from a URL.
    return role == Role.URL && text.chars().anyMatch(c -> c < ' ')
        ? text.replaceAll("[\t\r\n]", "")
        : text;
  }

  /** One of its cells went nowhere. */
  void ignored() {
    if (!reported) {
      reported = true;
      findings.ignore(header);
    }
  }

  private TagCells tagCells(Setting setting, List<JsonNode> sample) {
    Split given = setting.choices().split();
    boolean own = trust == Origin.Cells.OWN;
    String separator = field.detail();
    // A path, and a cell that is one tag, stay so whatever the user says of the others.
    if (separator != null
        && (given == Split.AUTO || given == Split.ANY || !separator.matches("[,;| ]"))) {
      return setting.program().has(Program.Quirk.QUOTED_TAGS)
          ? new TagCells(Split.COMMAS, null, true)
          : new TagCells(given, separator, true);
    }
    if (given != Split.AUTO || own) {
      return new TagCells(given, null, !own);
    }
    // Categories and keywords are phrases.
    TagCells chosen =
        new TagCells(TagCells.chosenFrom(sample, !Field.USUAL.contains(field)), null, true);
    String doubt = chosen.doubt(sample);
    if (doubt != null) {
      findings.note(
          "The tags in "
              + Text.quote(header)
              + " were cut at "
              + chosen.separator(sample)
              + ", so "
              + Text.quote(doubt)
              + " is one tag. "
              + CHOICE);
    }
    return chosen;
  }
}
