package io.multikey.transfer;

import static java.util.Objects.requireNonNull;

import io.multikey.catalog.addresses.Lookup;
import io.multikey.catalog.addresses.Match;
import io.multikey.catalog.layers.Spring;
import io.multikey.catalog.memory.Reservation;
import io.multikey.catalog.sections.SectionWrites;
import io.multikey.catalog.view.Content;
import io.multikey.catalog.view.Draft;
import io.multikey.catalog.view.Resolution;
import io.multikey.model.Dimensions;
import io.multikey.model.Hit;
import io.multikey.model.Item;
import io.multikey.model.Key;
import io.multikey.model.Query;
import io.multikey.model.Refusal;
import io.multikey.model.Settings;
import io.multikey.model.Text;
import io.multikey.transfer.read.Archive;
import io.multikey.transfer.read.Format;
import io.multikey.transfer.read.Upload;
import io.multikey.transfer.rows.Row;
import io.multikey.transfer.rows.RowSink;
import io.multikey.transfer.spring.Repository;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Imports the archive of a Spring Cloud Config repository, as one write. */
final class RepositoryImport {
  private final List<String> notes = new ArrayList<>();
  private final Repository repository;

  RepositoryImport(Upload upload, @Nullable String searchPaths, Reservation memory) {

    Archive archive =
        Archive.of(upload, Repository.MAX_UNPACKED, memory::grow)
            .orElseThrow(
                () ->
                    Upload.unreadable(
                        "format=spring takes a zip or tar of a configuration repository, as from:"
                            + " git archive HEAD"));
    repository = Repository.read(archive, searchPaths, notes::add, memory::grow);
  }

  ImportReport preview() {
    Preview preview = new Preview(Format.SPRING);
    notes.forEach(preview.findings()::note);
    return preview.of(
        sink ->
            repository
                .layers()
                .forEach(
                    (key, layer) ->
                        sink.row(
                            new RowSink.Place(0, 0),
                            new Row(
                                new Key(key),
                                layer.tags(),
                                layer.details(),
                                layer.value(),
                                layer.contentType(),
                                layer.contentType(),
                                null,
                                null,
                                null))));
  }

  /** A layer that is there already gets the repository's tags and text. */
  ImportReport into(Draft draft) {
    ImportReport report = new ImportReport(Format.SPRING);
    Settings settings = draft.rules().settings();
    if (settings.dimensions().precedence().isEmpty()) {
      SectionWrites.configure(
          draft, settings.with(new Dimensions(settings.dimensions().orders(), Spring.PRECEDENCE)));
      report.findings().note("The section's precedence is now " + Spring.PRECEDENCE);
    } else if (!settings.dimensions().precedence().stream()
        .filter(Spring.PRECEDENCE::contains)
        .toList()
        .equals(Spring.PRECEDENCE)) {
      report
          .findings()
          .note(
              "The section's precedence lacks "
                  + Spring.PRECEDENCE
                  + " in that order, so its answers may differ from Spring's, or be 409s");
    }
    long created = 0;
    long updated = 0;
    for (Map.Entry<String, Content> layer : repository.layers().entrySet()) {
      Key key = new Key(layer.getKey());
      Content content = layer.getValue();
      Hit hit = draft.byKey(key);
      Item stored = hit == null ? null : draft.item(hit);
      try {
        if (stored == null) {
          draft.create(key, content);
          created++;
        } else if (!isCurrent(draft, stored, content)) {
          draft.update(stored, content.with(content.details().orElse(stored.details())));
          updated++;
        }
      } catch (Refusal e) {
        throw e.at("The layer of " + Text.quote(String.valueOf(content.details().name())));
      }
    }
    Predicate<Item> superseded = repository.supersedes();
    draft.forEachItem(
        new Query.HasType(Repository.TYPE),
        item -> {
          if (!repository.layers().containsKey(item.key().text())) {
            boolean goes = superseded.test(item);
            if (goes) {
              draft.delete(item);
            }
            report
                .findings()
                .note(
                    "The layer "
                        + Text.quote(item.key().text())
                        + " is from an earlier import, and "
                        + (goes
                            ? "was deleted, since its file no longer makes it"
                            : "its file has gone. It still applies until you delete it"));
          }
        });
    repository
        .layers()
        .forEach(
            (key, layer) -> {
              if (Lookup.resolve(draft, layer.tags(), Match.EXACT)
                  instanceof Resolution.Ambiguous) {
                report
                    .findings()
                    .note(
                        "layers with a twin",
                        () ->
                            "Another item has the tags of the layer "
                                + Text.quote(key)
                                + ". Where the two disagree, the answer is a 409");
              }
            });
    notes.forEach(report.findings()::note);
    report.imported(repository.files().size(), created, updated);
    report.skipped(repository.passedOver());
    return report;
  }

  private static boolean isCurrent(Draft draft, Item stored, Content content) {
    return draft.has(stored, requireNonNull(content.value()))
        && stored.tags().equals(draft.admitted(content.tags()))
        && stored.contentType().equals(content.contentType());
  }
}
