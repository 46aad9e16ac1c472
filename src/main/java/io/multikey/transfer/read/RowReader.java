package io.multikey.transfer.read;

import static java.util.Objects.requireNonNullElse;

import io.multikey.model.Refusal;
import io.multikey.model.Text;
import io.multikey.model.Words;
import io.multikey.transfer.rows.Choices;
import io.multikey.transfer.rows.KnownPrograms;
import io.multikey.transfer.rows.Table;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The files with rows that an upload is, or holds. Each has been checked as a whole, unless it is
 * for a preview.
 */
public final class RowReader {
  /** Of those at the top of a zip, the files with the earliest of these extensions are read. */
  private static final List<String> EXTENSIONS =
      List.of("csv", "tsv", "jsonl", "ndjson", "json", "html", "htm", "txt");

  private final Map<String, TextFile> texts = new LinkedHashMap<>();
  private final List<String> passedOver = new ArrayList<>();
  private final @Nullable Workbook workbook;
  private final @Nullable Format named;

  /**
   * @param format null to recognise it
   * @param memory is asked for each further amount, and may refuse it
   */
  public RowReader(
      Upload upload,
      @Nullable Format format,
      Choices choices,
      boolean preview,
      LongConsumer memory) {
    named = format;
    memory.accept(Math.min(Table.MEMORY, 64 * upload.size()));
    Optional<Archive> archive = Archive.of(upload, Long.MAX_VALUE, memory);
    if (archive.isPresent() && !(archive.get() instanceof Zip)) {
      throw Upload.unreadable(
          "This is a tar file. For a Spring Cloud Config repository, add format=spring; otherwise"
              + " unpack it");
    }
    Map<String, Archive.Contents> members =
        new TreeMap<>(
            Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder()));
    archive.ifPresent(
        zip ->
            zip.forEach(
                member ->
                    Optional.ofNullable(member.contents())
                        .ifPresent(contents -> members.put(member.path(), contents))));
    workbook = Workbook.isIn(members.keySet()) ? new Workbook(members) : null;
    if (workbook == null && format == Format.XLSX) {
      throw Upload.unreadable(
          "The file is no .xlsx workbook. Leave out format=, or save it as one");
    }
    memory.accept(preview ? 3 * Math.min(TextFile.START_BYTES, 8 * upload.size()) : 0);
    if (archive.isEmpty()) {
      texts.put("", TextFile.of(upload::open, choices.charset(), preview));
    } else if (workbook == null) {
      List<String> chosen = chosen(members.keySet());
      members.forEach(
          (path, contents) -> {
            if (preview && !texts.isEmpty() && chosen.contains(path)) {
              return;
            }
            if (chosen.contains(path)) {
              texts.put(
                  path, within(path, () -> TextFile.of(contents, choices.charset(), preview)));
            } else {
              passedOver.add(path);
            }
          });
    }
  }

  /** The text, if the upload is one and no more. */
  public Optional<TextFile> onlyText() {
    return texts.size() == 1 ? texts.values().stream().findFirst() : Optional.empty();
  }

  public Format format() {
    return workbook != null ? Format.XLSX : formatOf(texts.values().iterator().next());
  }

  public void read(Reading reading) {
    if (reading.choices.sheet() != null && workbook == null) {
      throw Refusal.badRequest("'sheet' is for a workbook, and this file is " + Words.of(format()));
    }
    if (reading.choices.path() != null
        && !List.of(Format.JSON, Format.JSONL, Format.PINBOARD).contains(format())) {
      throw Refusal.badRequest("'path' is for JSON, and this file is " + Words.of(format()));
    }
    passedOver.forEach(
        path ->
            reading.findings.note(
                "files in the archive",
                () ->
                    "Passed over " + Text.quote(path) + ": it is not one of the archive's lists"));
    if (workbook != null) {
      workbook.read(reading);
    }
    texts.forEach(
        (path, file) -> {
          if (texts.size() > 1) {
            reading.findings.note(
                "The rows of " + Text.quote(path) + " count from " + (reading.rows() + 1));
          }
          within(path, () -> read(file, reading));
        });
  }

  private Format formatOf(TextFile file) {
    Format recognised = Format.of(file.head());
    return requireNonNullElse(named, recognised);
  }

  private boolean read(TextFile file, Reading reading) {
    file.describe(reading.findings);
    Format format = formatOf(file);
    try {
      switch (format) {
        case JSONL, JSON -> new JsonRows(file, null, reading).read();
        case PINBOARD -> new JsonRows(file, KnownPrograms.PINBOARD, reading).read();
        case CSV, TSV -> new CsvRows(file, format == Format.TSV, null, reading).read();
        case BOOKMARKS -> BookmarkRows.read(file, reading);
        case URLS -> UrlRows.read(file, reading);
        case POCKET -> {
          if (Format.of(file.head()) == Format.BOOKMARKS) {
            BookmarkRows.read(file, reading);
          } else {
            new CsvRows(file, false, KnownPrograms.POCKET, reading).read();
          }
        }
        case XLSX, SPRING -> throw new IllegalArgumentException(format + " is no text");
      }
      return true;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static <T> T within(String path, Supplier<T> work) {
    try {
      return work.get();
    } catch (Refusal e) {
      throw path.isEmpty() ? e : e.at("In " + Text.quote(path));
    }
  }

  private static List<String> chosen(Set<String> paths) {
    if (paths.contains("mimetype") || paths.contains("[Content_Types].xml")) {
      throw Upload.unreadable(
          "This is a document, but no .xlsx workbook. Save its table as .xlsx or CSV");
    }
    Comparator<String> best =
        Comparator.<String>comparingLong(path -> path.chars().filter(c -> c == '/').count())
            .thenComparingInt(RowReader::extensionOf);
    List<String> readable =
        paths.stream()
            .filter(
                path ->
                    extensionOf(path) >= 0
                        && !path.matches("(?is)(.*/)?(\\.|__MACOSX/|readme\\.).*"))
            .toList();
    String first =
        readable.stream()
            .min(best)
            .orElseThrow(
                () ->
                    Upload.unreadable(
                        "The zip has no file that ends in "
                            + String.join(", ", EXTENSIONS)
                            + ". Unpack a workbook first. For a Spring Cloud Config repository, add"
                            + " format=spring"));
    return readable.stream().filter(path -> best.compare(path, first) == 0).toList();
  }

  private static int extensionOf(String path) {
    return EXTENSIONS.indexOf(Text.lower(path.substring(path.lastIndexOf('.') + 1)));
  }
}
