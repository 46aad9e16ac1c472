package io.multikey.transfer;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.catalog.sections.SectionWrites;
import io.multikey.catalog.values.Intake;
import io.multikey.catalog.view.Content;
import io.multikey.catalog.view.Draft;
import io.multikey.catalog.view.IndexView;
import io.multikey.catalog.vocabulary.Links;
import io.multikey.model.Declaration;
import io.multikey.model.ErrorCode;
import io.multikey.model.Head;
import io.multikey.model.Key;
import io.multikey.model.Limits;
import io.multikey.model.Refusal;
import io.multikey.model.Settings;
import io.multikey.model.Statement;
import io.multikey.model.TagList;
import io.multikey.model.Text;
import io.multikey.model.Value;
import io.multikey.model.Weights;
import io.multikey.transfer.json.Fields;
import io.multikey.transfer.json.PinJson;
import io.multikey.transfer.json.SettingsJson;
import io.multikey.transfer.json.StatementJson;
import io.multikey.transfer.read.Format;
import io.multikey.transfer.rows.Row;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Puts an exported section back, in one write. */
final class Restore {
  private static final int PAGE = 5000;

  private final Draft draft;
  private final Intake intake;
  private final Consumer<ImportReport> progress;
  private final ImportReport report = new ImportReport(Format.JSONL);
  private final Map<Key, Row> page = new LinkedHashMap<>();
  private final List<Statement> postponed = new ArrayList<>();
  private long pageBytes;

  Restore(Draft draft, Intake intake, Consumer<ImportReport> progress) {
    this.draft = draft;
    this.intake = intake;
    this.progress = progress;
  }

  static Head requireEmpty(IndexView view) {
    if (view.head().items() > 0 || !view.rules().graph().links().isEmpty()) {
      throw new Refusal(
          ErrorCode.SECTION_CONFLICT,
          "An export of a whole section is restored only into an absent or empty one. Drop this"
              + " section, or choose another name");
    }
    return view.head();
  }

  ImportReport from(ExportFile file) {
    requireEmpty(draft);
    file.forEachRecord(
        line -> {
          try {
            take(line);
          } catch (Refusal e) {
            throw e.at("Nothing was restored. Line " + line.number());
          }
        });
    writePage();
    postponed.forEach(statement -> Links.add(draft, statement));
    return report;
  }

  private void take(ExportFile.Line line) {
    JsonNode json = line.json();
    if (json.has("settings")) {
      SectionWrites.configure(
          draft,
          Fields.read("The settings", json.get("settings"), SettingsJson.class)
              .over(Settings.DEFAULT));
    } else if (json.has("link")) {
      link(Fields.read("The link", json.get("link"), StatementJson.class).statement());
    } else if (json.has("pin")) {
      pin(Fields.read("The pin", json.get("pin"), PinJson.class));
    } else {
      item(line.row());
    }
  }

  private void link(Statement statement) {
    try {
      Links.add(draft, statement);
    } catch (Refusal e) {
      // Two names may share an identifier through an alias that a later link states.
      if (e.code() != ErrorCode.IDENTIFIER_CONFLICT) {
        throw e;
      }
      postponed.add(statement);
    }
  }

  /** Whether the pin holds is checked with all other invariants, at the end of the write. */
  private void pin(PinJson pin) {
    TagList address = pin.address();
    if (address.isEmpty() || draft.rules().pins().at(address) != null) {
      throw Refusal.badRequest("The pin's address is empty, or pinned twice");
    }
    draft.declare(id -> new Declaration.Pin(id, address, pin.key(), pin.v1()));
  }

  private void item(Row row) {
    // A large value has been stored, so this only checks the limit.
    Value value = intake.keep(requireNonNull(row.value()));
    if (page.put(row.key(), row) != null) {
      throw twice(row.key());
    }
    pageBytes +=
        Weights.of(row.key(), row.tags(), row.details().length())
            + Math.min(value.ref().size(), Limits.CHUNK);
    if (page.size() == PAGE || pageBytes > Weights.PAGE) {
      writePage();
    }
  }

  private void writePage() {
    draft.byKeys(page.keySet()).keySet().stream()
        .findAny()
        .ifPresent(
            key -> {
              throw twice(key);
            });
    for (Row row : page.values()) {
      Content content =
          new Content(row.tags(), row.details(), row.valueType(), row.value(), row.expiresAt());
      draft.create(
          row.key(), content, requireNonNull(row.createdAt()), requireNonNull(row.updatedAt()));
    }
    report.imported(page.size(), page.size(), 0);
    progress.accept(report);
    page.clear();
    pageBytes = 0;
  }

  private static Refusal twice(Key key) {
    return Refusal.badRequest("The key " + Text.quote(key.text()) + " is there twice");
  }
}
