package io.multikey.catalog.history;

import static java.util.Objects.requireNonNull;

import io.multikey.model.Bytes;
import io.multikey.model.Entry;
import io.multikey.model.Item;
import io.multikey.model.JournalEntry;
import io.multikey.model.Value;
import io.multikey.model.ValueRef;
import io.multikey.store.JournalRow;
import io.multikey.store.Snapshot;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Reads the earlier states at some places of the journal, and finds the values that they share. */
record EarlierStates(Snapshot stored) {
  private static final int PAGE = 100;
  private static final int STATES_PER_KEY = 16;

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
      if (hasValue(state)) {
        found.put(row.place(), own(state.item(), row));
      } else {
        sharing.put(row, state.item().whole());
      }
    }
    Map<ValueRef, Entry> present = stillPresent(sharing.values());
    Map<Long, Long> holders = new HashMap<>();
    List<JournalRow> unplaced =
        sharing.keySet().stream()
            .filter(row -> !present.containsKey(requireNonNull(sharing.get(row)).value()))
            .toList();
    for (int from = 0; from < unplaced.size(); from += PAGE) {
      findHolders(unplaced.subList(from, Math.min(unplaced.size(), from + PAGE)), holders);
    }
    Map<Long, Entry> held = new HashMap<>();
    stored
        .journal()
        .at(holders.values().stream().distinct().toList(), true)
        .forEach(row -> held.put(row.place(), own(stateOf(row).item(), row)));
    sharing.forEach(
        (row, item) -> {
          Long place = holders.get(row.place());
          Entry holder = place != null ? held.get(place) : present.get(item.value());
          // One of the first format has no hash by which to know the present item's value as its
          // own.
          found.put(
              row.place(),
              withValueOf(
                  item,
                  holder != null
                      ? holder
                      : stored.withValues(stored.items(List.of(item.id()))).get(0)));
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

  /**
   * Notes for each row the place of the next that has its value. One query finds most, unless a key
   * has very many states.
   */
  private void findHolders(List<JournalRow> rows, Map<Long, Long> holders) {
    Map<Long, List<JournalRow>> near =
        stored
            .journal()
            .aboutAny(
                rows.stream().map(JournalRow::subject).distinct().toList(),
                STATES_PER_KEY * rows.size())
            .stream()
            .collect(Collectors.groupingBy(JournalRow::subject));
    for (JournalRow row : rows) {
      long id = stateOf(row).item().id();
      Predicate<JournalRow> holds =
          later ->
              later.place() > row.place()
                  && later.entry() instanceof JournalEntry.Earlier state
                  && state.item().id() == id
                  && hasValue(state);
      near.getOrDefault(row.subject(), List.of()).stream()
          .filter(holds)
          .findFirst()
          .or(() -> Filing.first(stored.journal(), row.subject(), row.place(), holds))
          .ifPresent(holder -> holders.put(row.place(), holder.place()));
    }
  }

  private static boolean hasValue(JournalEntry.Earlier state) {
    return state.holdsValue() || state.item().value().isBlob();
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
