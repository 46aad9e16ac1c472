package io.multikey.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.catalog.changes.FullScan;
import io.multikey.catalog.view.Rules;
import io.multikey.model.Entry;
import io.multikey.model.Head;
import io.multikey.syntax.FreeText;
import io.multikey.transfer.json.ItemJson;
import io.multikey.transfer.json.Json;
import io.multikey.transfer.read.OwnCsv;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.Consumer;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.QuoteMode;

/** Writes items as a table for spreadsheets, in the form of {@link OwnCsv}. */
public final class CsvExport implements FullScan.Receiver {
  private static final CSVFormat CSV =
      CSVFormat.RFC4180.builder().setQuoteMode(QuoteMode.ALL_NON_NULL).get();

  private final Consumer<byte[]> out;

  public CsvExport(Consumer<byte[]> out) {
    this.out = out;
  }

  @Override
  public void begin(Head head, Rules rules) {
    // Without the byte-order mark, Excel reads UTF-8 as the machine's code page.
    out.accept(
        ("\uFEFF" + String.join(",", OwnCsv.COLUMNS) + CSV.getRecordSeparator()).getBytes(UTF_8));
  }

  @Override
  public void entry(Entry entry) {
    JsonNode item =
        Json.tree(ItemJson.of(entry.item(), entry.value()))
            .put("tags", FreeText.print(entry.item().tags()));
    StringBuilder row = new StringBuilder();
    try {
      CSV.printRecord(
          row,
          OwnCsv.COLUMNS.stream()
              .map(column -> OwnCsv.guard(item.path(column).asText()))
              .toArray());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    out.accept(row.toString().getBytes(UTF_8));
  }

  @Override
  public void end() {
    // A table has no end marker; a transfer that fails ends without its last chunk.
  }
}
