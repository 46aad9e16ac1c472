package io.multikey.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.multikey.testing.Scratch;
import io.multikey.testing.Service;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/**
 * The same items from each kind of file, into SQLite, in a heap that is little more than their
 * index needs.
 */
record ImportRun(Plan plan, Report report, Dataset data) {
  void compare() throws IOException {
    List<Rival> files = new ArrayList<>();
    Path csv = data.csv();
    files.add(new Rival("CSV", unused -> rate("CSV", csv, small())));
    if (!plan.before().isEmpty()) {
      String name = "CSV, earlier build";
      files.add(new Rival(name, unused -> rate(name, csv, small().of(Path.of(plan.before())))));
    }
    Path json = json();
    files.add(new Rival("JSON", unused -> rate("JSON", json, small())));
    Path workbook = workbook();
    files.add(new Rival("xlsx", unused -> rate("xlsx", workbook, small())));

    List<Figure> rates = plan.medians(files.stream().map(Rival::run).toList());
    for (int i = 0; i < files.size(); i++) {
      report.add(data.size, "Import of " + files.get(i).name(), rates.get(i));
    }
    report.atLeast(
        "Import of CSV / the earlier build's",
        rates.get(0).value() / report.get(data.size, "Import of CSV, earlier build"),
        0.9);
  }

  private static Service small() {
    return new Service().untuned().option("-Xmx400m");
  }

  private Figure rate(String name, Path file, Service service) {
    try (service) {
      EngineRun run = new EngineRun(plan, report, data, name, service.start());
      double seconds = EngineRun.secondsToImport(run.section(), file, data.size);
      run.add("Heap after an import", Figure.of(run.heapBytes() / 1e6, "MB"));
      return Figure.of(data.size / seconds, "items/s");
    } finally {
      Scratch.delete(service.folder());
    }
  }

  /** One array, within an object. */
  private Path json() {
    return data.file(
        "items.json",
        between(
            "{\"items\":[",
            i ->
                "%s{\"key\":\"%s\",\"tags\":[\"%s\"],\"value\":\"%s\"}"
                    .formatted(
                        i == 0 ? "" : ",",
                        Dataset.key(i),
                        String.join("\",\"", data.items.get(i)),
                        Dataset.value(i)),
            "]}"));
  }

  /** As Excel writes one, with every text in the table of shared strings. */
  private Path workbook() throws IOException {
    Path file = data.file("items.xlsx", Stream.of());
    try (ZipOutputStream zip =
        new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
      write(
          zip,
          "workbook.xml",
          Stream.of("<workbook><sheets><sheet name='Items' id='i'/></sheets></workbook>"));
      write(
          zip,
          "_rels/workbook.xml.rels",
          Stream.of(
              "<r><r Id='i' Target='items.xml'/>",
              "<r Id='t' Type='x/sharedStrings' Target='texts.xml'/></r>"));
      write(
          zip,
          "texts.xml",
          between(
              "<sst>" + texts("key", "tags", "value"),
              i -> texts(Dataset.key(i), String.join(" ", data.items.get(i)), Dataset.value(i)),
              "</sst>"));
      write(
          zip,
          "items.xml",
          between("<worksheet><sheetData>" + row(0), i -> row(i + 1), "</sheetData></worksheet>"));
    }
    return file;
  }

  private Stream<String> between(String start, IntFunction<String> item, String end) {
    return IntStream.rangeClosed(-1, data.size)
        .mapToObj(i -> i < 0 ? start : i < data.size ? item.apply(i) : end);
  }

  private static String texts(String... texts) {
    return "<si><t>" + String.join("</t></si><si><t>", texts) + "</t></si>";
  }

  private static String row(int row) {
    return ("<row>" + "<c t='s'><v>%s</v></c>".repeat(3) + "</row>")
        .formatted(3 * row, 3 * row + 1, 3 * row + 2);
  }

  private static void write(ZipOutputStream zip, String name, Stream<String> parts)
      throws IOException {
    zip.putNextEntry(new ZipEntry("xl/" + name));
    Writer text = new OutputStreamWriter(zip, UTF_8);
    for (String part : (Iterable<String>) parts::iterator) {
      text.write(part);
    }
    text.flush();
  }
}
