package io.multikey.catalog.history;

import static java.util.Objects.requireNonNull;

import io.multikey.model.Bytes;
import io.multikey.model.Entry;
import io.multikey.model.Item;
import io.multikey.model.JournalEntry;
import io.multikey.model.Order;
import io.multikey.model.Value;
import io.multikey.model.ValueRef;
import io.multikey.store.Journal;
import io.multikey.store.JournalRow;
import io.multikey.store.Snapshot;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Reads the earlier states at some places of the journal, and finds the values that they share. */
record EarlierStates(Snapshot stored) {
  private static final int PAGE = 200;

  /**
   * In any order. A state of the first format gets the hash and the blob that its value has by now.
   */
  List<Item> items(List<Long> places) {
    List<Item> items = new ArrayList<>();
    for (JournalRow row : stored.journal().at(places, false)) {
      Item item = stateOf(row).item();
      items.add(
          item.value().sha256() != null || item.isErased()
              ? item
              : entries(List.of(row.place())).get(0).item());
    }
    return items;
  }

  /** In the order of the places. Refuses a state that was erased. */
  List<Entry> entries(List<Long> places) {
    Map<Long, Entry> found = new HashMap<>();
    Map<JournalRow, Item> sharing = new HashMap<>();
    for (JournalRow row : stored.journal().at(places, true)) {
      JournalEntry.Earlier state = stateOf(row);
      if (state.item().whole().value().isBlob() || state.holdsValue()) {
        found.put(row.place(), own(state.item(), row));
      } else {
        sharing.put(row, state.item());
      }
    }
    Map<ValueRef, Entry> present = stillPresent(sharing.values());
    sharing.forEach(
        (row, item) -> {
          Entry same = present.get(item.value());
          found.put(row.place(), withValueOf(item, same != null ? same : nextHolder(row, item)));
        });
    return places.stream().map(place -> requireNonNull(found.get(place))).toList();
  }

  /** The items that have the values of these states now, which spares most of them a search. */
  private Map<ValueRef, Entry> stillPresent(Collection<Item> states) {
    Set<ValueRef> wanted =
        states.stream()
            .map(Item::value)
            .filter(value -> value.sha256() != null)
            .collect(Collectors.toSet());
    Map<ValueRef, Entry> present = new HashMap<>();
    if (!wanted.isEmpty()) {
      List<Item> now = stored.items(states.stream().map(Item::id).distinct().toList());
      stored
          .withValues(now.stream().filter(item -> wanted.contains(item.value())).toList())
          .forEach(entry -> present.put(entry.item().value(), entry));
    }
    return present;
  }

  private Entry nextHolder(JournalRow from, Item item) {
    Journal journal = stored.journal();
    List<JournalRow> page =
        journal.about(from.subject(), from.place(), Long.MAX_VALUE, Order.OLDEST, PAGE);
    while (!page.isEmpty()) {
      for (JournalRow row : page) {
        if (row.entry() instanceof JournalEntry.Earlier later
            && later.item().id() == item.id()
            && later.holdsValue()) {
          return own(later.item(), journal.at(List.of(row.place()), true).get(0));
        }
      }
      page =
          journal.about(
              from.subject(),
              page.get(page.size() - 1).place(),
              Long.MAX_VALUE,
              Order.OLDEST,
              PAGE);
    }
    return stored.withValues(stored.items(List.of(item.id()))).get(0);
  }

  private static Entry own(Item item, JournalRow row) {
    return withValueOf(item, new Entry(item, item.value().isBlob() ? null : row.value()));
  }

  private static Entry withValueOf(Item item, Entry holder) {
    ValueRef value = holder.item().value();
    Bytes bytes = holder.value();
    return new Entry(
        item.with(value.sha256() == null && bytes != null ? Value.of(bytes).ref() : value), bytes);
  }

  private static JournalEntry.Earlier stateOf(JournalRow row) {
    return (JournalEntry.Earlier) row.entry();
  }
}
