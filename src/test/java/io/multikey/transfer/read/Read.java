package io.multikey.transfer.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.multikey.catalog.values.TempFile;
import io.multikey.model.Bytes;
import io.multikey.model.Words;
import io.multikey.syntax.FreeText;
import io.multikey.transfer.rows.Choices;
import io.multikey.transfer.rows.Dates;
import io.multikey.transfer.rows.Field;
import io.multikey.transfer.rows.Findings;
import io.multikey.transfer.rows.Row;
import io.multikey.transfer.rows.RowSink;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What reading a file gave. */
record Read(List<Row> rows, List<String> failures, Findings findings) implements RowSink {
  static Read of(byte[] bytes, Choices choices) {
    Read read = new Read(new ArrayList<>(), new ArrayList<>(), new Findings());
    try (TempFile upload = new TempFile()) {
      upload.append(List.of(new Bytes(bytes)));
      new RowReader(new Upload(upload, 1 << 22), null, choices, false, more -> {})
          .read(new Reading(choices, false, read, 1 << 19, more -> {}));
    }
    return read;
  }

  static Read of(byte[] bytes) {
    return of(bytes, Choices.NONE);
  }

  static Read of(String text) {
    return of(text.getBytes(UTF_8));
  }

  /** With parameters as in a query. */
  static Read of(byte[] bytes, String query) {
    Map<String, String> given =
        Stream.of(query.split("&"))
            .map(pair -> pair.split("=", 2))
            .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
    return of(
        bytes,
        new Choices(
            given.get("charset"),
            given.containsKey("replaceDamaged"),
            given.get("sheet"),
            given.get("path"),
            Field.parse(given.get("columns")),
            Words.parse("split", given.getOrDefault("split", "auto"), FreeText.Split.values()),
            given.containsKey("dates")
                ? Words.parse("dates", given.get("dates"), Dates.Order.values())
                : null));
  }

  static Read of(String text, String query) {
    return of(text.getBytes(UTF_8), query);
  }

  /**
   * Each row as its key, tags, name, description, value and date, between bars. A URL that is the
   * key is left out as the value.
   */
  List<String> items() {
    return rows.stream()
        .map(
            row -> {
              String value = row.value() == null ? "" : row.value().bytes().text();
              return Stream.of(
                      row.key(),
                      String.join(";", row.tags().names()),
                      row.details().name(),
                      row.details().description(),
                      value.equals(row.key().text()) ? "" : value,
                      row.createdAt())
                  .map(part -> Objects.toString(part, ""))
                  .collect(Collectors.joining("|"))
                  .replaceFirst("\\|*$", "");
            })
        .toList();
  }

  List<String> tags() {
    return rows.stream().map(row -> String.join("/", row.tags().names())).toList();
  }

  /** All that was said beside the rows. */
  List<String> remarks() {
    return Stream.of(
            failures,
            findings.notes(),
            findings.ignored().stream().map("ignored "::concat).toList())
        .flatMap(List::stream)
        .toList();
  }

  @Override
  public void row(Place place, Row row) {
    rows.add(row);
  }

  @Override
  public void failed(Place place, String detail) {
    failures.add("row " + place.row() + ": " + detail);
  }

  @Override
  public void skipped() {
    // Each comes with a note.
  }
}
