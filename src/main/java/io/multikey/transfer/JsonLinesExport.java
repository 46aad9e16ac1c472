package io.multikey.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.multikey.catalog.changes.FullScan;
import io.multikey.catalog.values.Pieces;
import io.multikey.catalog.values.ValueReader;
import io.multikey.catalog.view.Rules;
import io.multikey.model.Declaration;
import io.multikey.model.Entry;
import io.multikey.model.Head;
import io.multikey.model.SectionName;
import io.multikey.transfer.json.ItemJson;
import io.multikey.transfer.json.Json;
import io.multikey.transfer.json.JsonParts;
import io.multikey.transfer.json.PinJson;
import io.multikey.transfer.json.SettingsJson;
import io.multikey.transfer.json.StatementJson;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Writes the {@link ExportFormat}. */
public final class JsonLinesExport implements FullScan.Receiver {
  private final SectionName section;
  private final boolean whole;
  private final Consumer<ByteBuffer> out;
  private final ExportFormat.Seal seal = new ExportFormat.Seal();
  private Collection<Declaration.Pin> pins = List.of();

  /** Unless the export is of the whole section, it holds items only. */
  public JsonLinesExport(SectionName section, boolean whole, Consumer<ByteBuffer> out) {
    this.section = section;
    this.whole = whole;
    this.out = out;
  }

  @Override
  public void begin(Head head, Rules rules) {
    line(
        ExportFormat.header(
            section, head, whole ? ExportFormat.Scope.SECTION : ExportFormat.Scope.ITEMS));
    if (whole) {
      line(Map.of("settings", SettingsJson.of(rules.settings())));
      rules
          .graph()
          .links()
          .forEach(link -> line(Map.of("link", StatementJson.of(link.statement()))));
      pins = rules.pins().all();
    }
  }

  @Override
  public void entry(Entry entry, ValueReader value) {
    line(new JsonParts().json(ItemJson.of(section, entry.item(), entry)).filled(large -> value));
  }

  @Override
  public void end() {
    pins.forEach(pin -> line(Map.of("pin", PinJson.of(pin))));
    out.accept(UTF_8.encode(seal.marker() + "\n"));
  }

  private void line(Object json) {
    line(Pieces.of(ByteBuffer.wrap(Json.toBytes(json))));
  }

  private void line(Pieces text) {
    text.forEach(
        part -> {
          seal.add(part);
          out.accept(part);
        });
    seal.endLine();
    out.accept(ByteBuffer.wrap(new byte[] {'\n'}));
  }
}
