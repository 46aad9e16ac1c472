package io.multikey.transfer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.catalog.changes.FullScan;
import io.multikey.catalog.values.ValueReader;
import io.multikey.catalog.view.Rules;
import io.multikey.model.Entry;
import io.multikey.model.Head;
import io.multikey.model.Limits;
import io.multikey.model.SectionName;
import io.multikey.syntax.FreeText;
import io.multikey.transfer.json.ItemJson;
import io.multikey.transfer.json.Json;
import io.multikey.transfer.json.LargeValue;
import io.multikey.transfer.json.ValueText;
import io.multikey.transfer.rows.OwnCsv;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Consumer;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.QuoteMode;

/** Writes items as a table for spreadsheets, in the form of {@link OwnCsv}. */
public final class CsvExport implements FullScan.Receiver {
  private static final CSVFormat CSV =
      CSVFormat.RFC4180.builder().setQuoteMode(QuoteMode.ALL_NON_NULL).get();

  private static final int START = 4096;

  private final SectionName section;
  private final Consumer<ByteBuffer> out;

  public CsvExport(SectionName section, Consumer<ByteBuffer> out) {
    this.section = section;
    this.out = out;
  }

  @Override
  public void begin(Head head, Rules rules) {
    // Without the byte-order mark, Excel reads UTF-8 as the machine's code page.
    write("\uFEFF" + String.join(",", OwnCsv.COLUMNS) + CSV.getRecordSeparator());
  }

  @Override
  public void entry(Entry entry, ValueReader value) {
    boolean large = LargeValue.isLarge(entry);
    JsonNode item =
        Json.tree(ItemJson.of(section, entry.item(), large ? null : entry))
            .put("tags", FreeText.print(entry.item().tags()));
    List<String> columns = OwnCsv.COLUMNS;
    if (large) {
      // Only its start can be checked for a formula, so that has to decide the matter.
      String start = UTF_8.decode(value.range(0, START, Limits.CHUNK).next().get(0)).toString();
      boolean text = !start.replace('\'', ' ').isBlank() && ValueText.isText(value);
      int column = columns.indexOf(text ? "value" : "valueBase64");
      write(cells(item, columns.subList(0, column)) + ",\"");
      write(text && !OwnCsv.guard(start).equals(start) ? "'" : "");
      (text ? value.whole().map(CsvExport::quotesDoubled) : ValueText.base64(value.whole()))
          .forEach(out);
      write("\",");
      columns = columns.subList(column + 1, columns.size());
    }
    write(cells(item, columns) + CSV.getRecordSeparator());
  }

  @Override
  public void end() {
    // A table has no end marker; a transfer that fails ends without its last chunk.
  }

  private static String cells(JsonNode item, List<String> columns) {
    return CSV.format(
        columns.stream().map(column -> OwnCsv.guard(item.path(column).asText())).toArray());
  }

  private static ByteBuffer quotesDoubled(ByteBuffer text) {
    return ISO_8859_1.encode(ISO_8859_1.decode(text).toString().replace("\"", "\"\""));
  }

  private void write(String text) {
    out.accept(ByteBuffer.wrap(text.getBytes(UTF_8)));
  }
}
