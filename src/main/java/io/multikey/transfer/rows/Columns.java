package io.multikey.transfer.rows;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.model.ErrorCode;
import io.multikey.model.Refusal;
import io.multikey.model.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Gives each of a file's columns its uses: those that the user names, else its program's, else
 * those of its name.
 */
final class Columns {
  /** A JSON file may have ever new fields. */
  private static final int REMEMBERED = 2000;

  private final Column.Setting setting;
  private final List<List<Field>> sources;
  private final Map<String, List<JsonNode>> sample;
  private final Map<String, List<Column>> byHeader = new HashMap<>();

  /** The sample has the first cells of each column, under its header. */
  Columns(Column.Setting setting, Map<String, List<JsonNode>> sample) {
    this.setting = setting;
    this.sample = sample;
    sources =
        List.of(
            setting.choices().columns(),
            setting.program().all(Field.class),
            Field.OWN,
            setting.program().equals(Program.UNKNOWN) ? Field.USUAL : List.of());
    for (Field wanted : setting.choices().columns()) {
      if (sample.keySet().stream().map(Field::spelling).noneMatch(wanted::isNamed)) {
        throw Refusal.badRequest(
            "'columns' names "
                + Text.quote(wanted.name())
                + ", but the file's columns are "
                + sample.keySet().stream()
                    .limit(100)
                    .map(Text::quote)
                    .collect(Collectors.joining(", ")));
      }
    }
  }

  Column.Setting setting() {
    return setting;
  }

  /** The uses of each of these, in their order. */
  List<List<Column>> of(List<String> headers) {
    if (byHeader.size() > REMEMBERED) {
      byHeader.clear();
    }
    List<List<Column>> all = new ArrayList<>();
    Set<String> single = new HashSet<>();
    for (String header : headers) {
      String shown =
          Field.spelling(header).isEmpty()
              ? "(column " + (all.size() + 1) + ", which has no header)"
              : header;
      List<Column> uses = byHeader.computeIfAbsent(shown, unused -> uses(header, shown, headers));
      if (!uses.get(0).role.addsUp()
          && Field.OWN.stream().anyMatch(own -> own.isNamed(Field.spelling(header)))
          && !single.add(Field.spelling(header))) {
        throw new Refusal(
            ErrorCode.UNREADABLE_FILE, "The column " + Text.quote(header) + " is there twice");
      }
      all.add(uses);
    }
    return all;
  }

  private List<Column> uses(String header, String shown, List<String> headers) {
    String spelt = Field.spelling(header);
    List<JsonNode> cells = sample.getOrDefault(header, List.of());
    List<Column> uses = new ArrayList<>();
    int rank = 0;
    for (int source = 0; source < sources.size() && uses.isEmpty(); source++) {
      for (Field field : sources.get(source)) {
        rank++;
        // Another program's column of such a name must not make us delete its rows.
        boolean safe =
            field.role() != Role.EXPIRES_AT
                || source == 0
                || (header.equals("expiresAt") && headers.contains("key"));
        // A column "link" may hold anything, and must not then become the key.
        boolean fits =
            source < 3
                || field.role() != Role.URL
                || cells.stream().allMatch(cell -> cell.asText().contains("://"));
        if (safe && fits && field.isNamed(spelt)) {
          boolean prose = field.role() == Role.DESCRIPTION || field.role() == Role.NOTE;
          uses.add(
              new Column(
                  shown, field, rank, source == 3 || (source == 1 && prose), setting, cells));
        }
      }
    }
    if (uses.isEmpty()) {
      boolean kept = setting.program().has(Program.Quirk.ROW_AS_VALUE) && !spelt.isEmpty();
      uses.add(
          new Column(
              shown,
              Field.column(header, kept ? Role.PART_OF_VALUE : Role.IGNORE),
              rank,
              false,
              setting,
              cells));
    }
    if (!spelt.isEmpty()) {
      setting
          .findings()
          .use(
              new Findings.Use(
                  uses.get(0).header,
                  uses.stream()
                      .map(use -> use.role.word())
                      .distinct()
                      .collect(Collectors.joining(",")),
                  uses.stream()
                      .flatMap(use -> Stream.ofNullable(use.separator(cells)))
                      .findFirst()
                      .orElse(null)));
      uses.stream().filter(use -> use.role == Role.IGNORE).forEach(Column::ignored);
    }
    return uses;
  }
}
