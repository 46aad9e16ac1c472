package io.multikey.transfer;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.multikey.catalog.guards.Invariants;
import io.multikey.catalog.view.Content;
import io.multikey.catalog.view.Draft;
import io.multikey.model.Bytes;
import io.multikey.model.Hit;
import io.multikey.model.Item;
import io.multikey.model.Key;
import io.multikey.model.Refusal;
import io.multikey.model.Settings;
import io.multikey.model.TagList;
import io.multikey.model.Text;
import io.multikey.transfer.read.Row;
import io.multikey.transfer.read.RowSink;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.longlong.Roaring64Bitmap;

/** Merges some rows into a draft. A row for an existing key adds its tags and sets what it has. */
final class Merge {
  /** A row and where it was. */
  record Placed(RowSink.Place place, Row row) {}

  final List<ImportReport.Failure> failures = new ArrayList<>();

  /** The ids of the items to which these rows gave a value. */
  final Roaring64Bitmap valued = new Roaring64Bitmap();

  long rows;
  long created;
  long updated;

  private final Draft draft;
  private final Roaring64Bitmap valuedEarlier;
  private final boolean checkEach;

  private Merge(Draft draft, Roaring64Bitmap valuedEarlier, boolean checkEach) {
    this.draft = draft;
    this.valuedEarlier = valuedEarlier;
    this.checkEach = checkEach;
  }

  /** Checks the guard and pins once for all the rows, and only if that fails once for each item. */
  static Merge into(Draft draft, List<Placed> rows, Roaring64Bitmap valuedEarlier) {
    if (draft.rules().settings().guard() == Settings.Guard.NONE
        && draft.rules().pins().all().isEmpty()) {
      return new Merge(draft, valuedEarlier, false).merge(rows);
    }
    try {
      return draft.attempt(
          () -> {
            Merge merge = new Merge(draft, valuedEarlier, false).merge(rows);
            Invariants.enforce(draft);
            return merge;
          },
          any -> true);
    } catch (Refusal e) {
      rethrowIfOurs(e);
      return new Merge(draft, valuedEarlier, true).merge(rows);
    }
  }

  private Merge merge(List<Placed> all) {
    Map<Key, List<Placed>> byKey = new LinkedHashMap<>();
    all.forEach(
        each -> byKey.computeIfAbsent(each.row().key(), unused -> new ArrayList<>(1)).add(each));
    List<Hit> hits = List.copyOf(draft.byKeys(byKey.keySet()).values());
    Map<Key, Item> stored = new HashMap<>();
    draft.items(hits).forEach(item -> stored.put(item.key(), item));
    // A stored value is read only if a row's has its size, which also bounds the memory for them.
    Map<Key, Bytes> values = new HashMap<>();
    List<Hit> alike =
        hits.stream()
            .filter(
                hit ->
                    requireNonNull(byKey.get(hit.key())).stream()
                        .anyMatch(
                            each ->
                                hasSize(
                                    each.row().value(),
                                    requireNonNull(stored.get(hit.key())).size())))
            .toList();
    draft.entries(alike).forEach(entry -> values.put(entry.item().key(), entry.value()));
    byKey.forEach((key, ofKey) -> merge(ofKey, stored.get(key), values.get(key)));
    return this;
  }

  /** Folds all rows of one key first, so that an item which ends as it began is not written. */
  private void merge(List<Placed> ofKey, @Nullable Item stored, @Nullable Bytes storedValue) {
    Content content =
        stored == null ? Content.BLANK : Content.of(stored).with(stored.contentType(), storedValue);
    Content before = content;
    boolean valueGiven = stored != null && valuedEarlier.contains(stored.id());
    List<Placed> accepted = new ArrayList<>(ofKey.size());
    for (Placed each : ofKey) {
      try {
        content =
            folded(
                content,
                each.row(),
                valueGiven || (stored != null && stored.size() > 0),
                valueGiven);
        valueGiven |= each.row().value() != null;
        accepted.add(each);
      } catch (Refusal e) {
        failures.add(new ImportReport.Failure(each.place(), e.detail()));
      }
    }
    if (accepted.isEmpty()) {
      return;
    }
    try {
      Item item =
          stored != null && content.equals(before)
              ? stored
              : write(stored, content, accepted.get(0).row());
      rows += accepted.size();
      if (valueGiven) {
        valued.addLong(item.id());
      }
    } catch (Refusal e) {
      rethrowIfOurs(e);
      accepted.forEach(each -> failures.add(new ImportReport.Failure(each.place(), e.detail())));
    }
  }

  private Content folded(Content content, Row row, boolean hasValue, boolean valueGiven) {
    // A URL stands in for a value, and must not displace a real one, such as the saved page.
    boolean real = hasValue && !content.contentType().equals(Row.LINK);
    boolean newValue =
        row.value() != null
            && !row.value().equals(content.value())
            && !(real && row.valueType().equals(Row.LINK));
    if (newValue && valueGiven) {
      throw Refusal.badRequest(
          "An earlier row gave the key " + Text.quote(row.key().text()) + " another value");
    }

    TagList tags = draft.admitted(row.tags());
    return new Content(
        content.tags().isEmpty() ? tags : content.tags().plus(tags),
        row.details().orElse(content.details()),
        requireNonNullElse(
            row.contentType(), newValue && !real ? row.valueType() : content.contentType()),
        newValue ? row.value() : content.value());
  }

  private Item write(@Nullable Item stored, Content content, Row first) {
    Supplier<Item> write =
        () -> {
          Item item =
              stored != null
                  ? draft.update(stored, content)
                  : draft.create(
                      first.key(),
                      content,
                      requireNonNullElse(first.createdAt(), draft.now()),
                      requireNonNullElse(first.updatedAt(), draft.now()));
          if (checkEach) {
            Invariants.enforce(draft);
          }
          return item;
        };
    Item item = checkEach ? draft.attempt(write, any -> true) : write.get();
    created += stored == null ? 1 : 0;
    updated += stored == null ? 0 : 1;
    return item;
  }

  private static boolean hasSize(@Nullable Bytes value, int size) {
    return value != null && value.size() == size;
  }

  private static void rethrowIfOurs(Refusal refusal) {
    if (refusal.code().isOurs()) {
      throw refusal;
    }
  }
}
