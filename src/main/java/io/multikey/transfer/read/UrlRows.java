package io.multikey.transfer.read;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.TextNode;
import io.multikey.model.Text;
import io.multikey.transfer.rows.Choices;
import io.multikey.transfer.rows.Origin;
import io.multikey.transfer.rows.Table;
import java.io.IOException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Rows from a list with a URL on each line, and perhaps a title after it. */
final class UrlRows {
  private static final Pattern LINE =
      Pattern.compile("(?s)(?:[-*] )?([A-Za-z][A-Za-z0-9+.-]*+://\\S++)(?: ++(?:[-#|] ++)?(.*+))?");
  private static final List<String> HEADERS = List.of("url", "title");

  private UrlRows() {}

  /** Not if the first line is a header, or the lines have cells. */
  static boolean fits(String head) {
    List<String> lines =
        head.lines()
            .map(Text::trim)
            .filter(line -> !line.isEmpty() && !line.startsWith("#"))
            .limit(100)
            .toList();
    long urls =
        lines.stream()
            .map(LINE::matcher)
            .filter(line -> line.matches() && !line.group(1).matches(".*[,;|\"].*"))
            .count();
    return urls > 0
        && 3 * urls >= 2L * lines.size() - 1
        && Choices.NONE.fitOf(List.of(lines.get(0).split("[,;|\t]"))) == 0;
  }

  static void read(TextFile file, Reading reading) throws IOException {
    Table table = reading.table(new Origin(Origin.Cells.TIDIED, null, null));
    table.expect(HEADERS);
    try (RowLimit text = reading.open(file)) {
      text.forEachLine(
          reading,
          (line, number) -> {
            Matcher link = LINE.matcher(line);
            if (link.matches()) {
              table.add(
                  reading.nextRow(number),
                  HEADERS,
                  List.of(
                      TextNode.valueOf(link.group(1)),
                      TextNode.valueOf(requireNonNullElse(link.group(2), ""))));
            } else {
              reading.findings.note(
                  "lines that are no URL",
                  () -> "Line " + number + " is no URL and was not imported: " + Text.quote(line));
            }
          });
    }
    table.finish();
  }
}
