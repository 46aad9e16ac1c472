package io.multikey.transfer;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.multikey.catalog.guards.Invariants;
import io.multikey.catalog.view.Content;
import io.multikey.catalog.view.Draft;
import io.multikey.model.ContentType;
import io.multikey.model.Hit;
import io.multikey.model.Item;
import io.multikey.model.Key;
import io.multikey.model.Refusal;
import io.multikey.model.Settings;
import io.multikey.model.TagList;
import io.multikey.model.Text;
import io.multikey.model.Value;
import io.multikey.model.Weights;
import io.multikey.transfer.rows.Row;
import io.multikey.transfer.rows.RowSink;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.longlong.Roaring64Bitmap;

/** Merges some rows into a draft. A row for an existing key adds its tags and sets what it has. */
final class Merge {
  /** A row and where it was. */
  record Placed(RowSink.Place place, Row row) {}

  final List<ImportReport.Failure> failures = new ArrayList<>();

  /** The ids of the items that rows have reached, and of those to which they gave a value. */
  record Earlier(Roaring64Bitmap items, Roaring64Bitmap valued) {
    Earlier() {
      this(new Roaring64Bitmap(), new Roaring64Bitmap());
    }

    void add(Earlier more) {
      items.or(more.items);
      valued.or(more.valued);
    }
  }

  final Earlier reached = new Earlier();

  /** The rows that went into the same item as an earlier one. */
  final List<Placed> repeats = new ArrayList<>();

  long rows;
  long created;
  long updated;

  private final Draft draft;
  private final Earlier earlier;
  private final boolean checkEach;

  private Merge(Draft draft, Earlier earlier, boolean checkEach) {
    this.draft = draft;
    this.earlier = earlier;
    this.checkEach = checkEach;
  }

  /** Checks the guard and pins once for all the rows, and only if that fails once for each item. */
  static Merge into(Draft draft, List<Placed> rows, Earlier earlier) {
    if (draft.rules().settings().guard() == Settings.Guard.NONE
        && draft.rules().pins().all().isEmpty()) {
      return new Merge(draft, earlier, false).merge(rows);
    }
    try {
      return draft.attempt(
          () -> {
            Merge merge = new Merge(draft, earlier, false).merge(rows);
            Invariants.enforce(draft);
            return merge;
          },
          any -> true);
    } catch (Refusal e) {
      rethrowIfOurs(e);
      return new Merge(draft, earlier, true).merge(rows);
    }
  }

  private Merge merge(List<Placed> all) {
    Map<Key, List<Placed>> byKey = new LinkedHashMap<>();
    all.forEach(
        each -> byKey.computeIfAbsent(each.row().key(), unused -> new ArrayList<>(1)).add(each));
    Map<Key, Hit> stored = draft.byKeys(byKey.keySet());
    Weights.forEachPage(
        List.copyOf(byKey.keySet()),
        key -> stored.containsKey(key) ? Weights.of(stored.get(key)) : 0,
        keys -> {
          Map<Key, Item> items = new HashMap<>();
          draft
              .items(keys.stream().map(stored::get).filter(Objects::nonNull).toList())
              .forEach(item -> items.put(item.key(), item));
          keys.forEach(key -> merge(requireNonNull(byKey.get(key)), items.get(key)));
        });
    return this;
  }

  /** Folds all rows of one key first, so that an item which ends as it began is not written. */
  private void merge(List<Placed> ofKey, @Nullable Item stored) {
    Content content = stored == null ? Content.BLANK : Content.of(stored);
    Content before = content;
    boolean valueGiven = stored != null && earlier.valued().contains(stored.id());
    List<Placed> accepted = new ArrayList<>(ofKey.size());
    for (Placed each : ofKey) {
      try {
        content = folded(content, stored, each.row(), valueGiven);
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
      repeats.addAll(
          accepted.subList(
              stored != null && earlier.items().contains(stored.id()) ? 0 : 1, accepted.size()));
      reached.items().addLong(item.id());
      if (valueGiven) {
        reached.valued().addLong(item.id());
      }
    } catch (Refusal e) {
      rethrowIfOurs(e);
      accepted.forEach(each -> failures.add(new ImportReport.Failure(each.place(), e.detail())));
    }
  }

  private Content folded(Content content, @Nullable Item stored, Row row, boolean valueGiven) {
    boolean hasValue = valueGiven || (stored != null && stored.size() > 0);

    // A URL stands in for a value, and must not displace a real one, such as the saved page.
    boolean real = hasValue && !content.contentType().equals(Row.LINK);
    boolean newValue =
        row.value() != null
            && !isCurrent(row.value(), content, stored)
            && !(real && row.valueType().equals(Row.LINK));
    if (newValue && valueGiven) {
      throw Refusal.badRequest(
          "An earlier row gave the key " + Text.quote(row.key().text()) + " another value");
    }

    TagList tags = draft.admitted(row.tags());
    return new Content(
            content.tags().isEmpty() ? tags : content.tags().plus(tags),
            row.details().orElse(content.details()),
            typeAfter(content.contentType(), row, newValue, real),
            newValue ? row.value() : content.value(),
            null)
        .expiring(row.expiresAt() != null ? row.expiresAt() : content.expiresAt());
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

  private boolean isCurrent(Value value, Content content, @Nullable Item stored) {
    return content.value() != null
        ? content.value().sha256().equals(value.sha256())
        : stored != null && draft.has(stored, value);
  }

  /** An encoding goes with the bytes that it came with. */
  private static ContentType typeAfter(
      ContentType before, Row row, boolean newValue, boolean real) {
    ContentType stated = row.contentType();
    if (stated == null) {
      return !newValue ? before : real ? before.encoded(null) : row.valueType();
    }
    return newValue || stated.encoding() != null ? stated : stated.encoded(before.encoding());
  }

  private static void rethrowIfOurs(Refusal refusal) {
    if (refusal.code().isOurs()) {
      throw refusal;
    }
  }
}
