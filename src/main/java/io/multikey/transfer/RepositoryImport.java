package io.multikey.transfer;

import static java.util.Objects.requireNonNull;

import io.multikey.catalog.layers.Spring;
import io.multikey.catalog.memory.Reservation;
import io.multikey.catalog.sections.SectionWrites;
import io.multikey.catalog.view.Content;
import io.multikey.catalog.view.Draft;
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
import io.multikey.transfer.spring.Repository;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Imports the archive of a Spring Cloud Config repository, as one write. */
final class RepositoryImport {
  private final List<String> notes = new ArrayList<>();
  private final Repository repository;

  RepositoryImport(Upload upload, @Nullable String searchPaths, Reservation memory) {
    memory.grow(Math.min(Archive.MEMORY, 8 * upload.size()));
    Archive archive =
        Archive.of(upload, Repository.MAX_UNPACKED)
            .orElseThrow(
                () ->
                    Upload.unreadable(
                        "format=spring takes a zip or tar of a configuration repository, as from:"
                            + " git archive HEAD"));
    repository = Repository.read(archive, searchPaths, notes::add, memory::grow);
  }

  /** A layer that is there already gets the repository's tags and text. */
  ImportReport into(Draft draft) {
    ImportReport report = new ImportReport(Format.SPRING);
    Settings settings = draft.rules().settings();
    if (settings.dimensions().precedence().isEmpty()) {
      SectionWrites.configure(
          draft, settings.with(new Dimensions(settings.dimensions().orders(), Spring.PRECEDENCE)));
      report.note("The section's precedence is now " + Spring.PRECEDENCE);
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
    draft.forEachPage(
        new Query.HasType(Repository.TYPE),
        page ->
            page.stream()
                .filter(hit -> !repository.layers().containsKey(hit.key().text()))
                .forEach(
                    hit ->
                        report.note(
                            "The layer "
                                + Text.quote(hit.key().text())
                                + " is from an earlier import and not from this one. It still"
                                + " applies until you delete it")));
    notes.forEach(report::note);
    report.imported(repository.files(), created, updated);
    report.skipped(repository.passedOver());
    return report;
  }

  private static boolean isCurrent(Draft draft, Item stored, Content content) {
    return draft.has(stored, requireNonNull(content.value()))
        && stored.tags().equals(draft.admitted(content.tags()))
        && stored.contentType().equals(content.contentType());
  }
}
