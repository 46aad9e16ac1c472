package io.multikey.catalog.changes;

import io.multikey.catalog.memory.Reservation;
import io.multikey.model.Change;
import io.multikey.model.Entry;
import io.multikey.model.ErrorCode;
import io.multikey.model.Fact;
import io.multikey.model.Item;
import io.multikey.model.Limits;
import io.multikey.model.Note;
import io.multikey.model.Refusal;
import io.multikey.model.SectionName;
import io.multikey.model.ValueLimits;
import io.multikey.model.Version;
import io.multikey.model.Weights;
import io.multikey.store.LogEntry;
import io.multikey.store.Snapshot;
import io.multikey.store.Store;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of a section's changes, in commit order and without gaps.
 *
 * @param version of the section when this was read
 * @param next where to go on
 */
public record Feed(List<Event> events, Version version, FeedPosition next) {

  private static final int LOG_PAGE = 50;

  /** The items as they are now may be much heavier than those in the log. */
  private static final int ITEMS_AT_ONCE = 50;

  /**
   * What to read.
   *
   * @param values present if values come along
   */
  public record Request(FeedPosition from, int limit, @Nullable ValueLimits values) {}

  private record State(long id, Version version) {
    State(Item item) {
      this(item.id(), item.version());
    }
  }

  /** An operation makes two changes at most, as when it moves a pin. */
  private static final int BATCH_CHANGES = 2 * Limits.BATCH_OPERATIONS;

  /**
   * One change.
   *
   * @param last whether it ends its revision
   * @param value of a put, if it was asked for and no later change has replaced the item
   */
  public record Event(
      Version version,
      int position,
      boolean last,
      Instant at,
      Note note,
      Change change,
      @Nullable Entry value) {
    public String id() {
      return version.revision() + "." + position;
    }

    Event with(@Nullable Entry newValue) {
      return new Event(version, position, last, at, note, change, newValue);
    }

    Event continued() {
      return new Event(version, position, false, at, note, change, value);
    }

    FeedPosition after() {
      return last
          ? FeedPosition.after(version.revision())
          : new FeedPosition(version.revision(), position + 1);
    }
  }

  /** Reads up to the version that lookups see. The log may already hold a later one. */
  public static Feed read(
      Store store, SectionName section, Version visible, Request request, Reservation memory) {
    FeedPosition from = request.from();
    if (from.equals(FeedPosition.after(visible.revision()))) {
      return new Feed(List.of(), visible, from);
    }
    return store.read(
        section,
        snapshot -> {
          List<Event> events = events(snapshot, from, visible, request.limit());
          ValueLimits values = request.values();
          ToLongFunction<Event> weight =
              event ->
                  Weights.of(event.change())
                      + Weights.of(event.note())
                      + (values != null && event.change() instanceof Change.Put put
                          ? values.listed(put.item().size())
                          : 0);
          List<Event> fitting =
              events.subList(0, Weights.fitting(events, weight, Limits.LIST_WEIGHT));
          memory.resize(2 * Math.min(Limits.LIST_WEIGHT, fitting.stream().mapToLong(weight).sum()));
          List<Event> page = values == null ? List.copyOf(fitting) : withValues(snapshot, fitting);
          return new Feed(
              page,
              visible,
              page.isEmpty()
                  ? FeedPosition.after(visible.revision())
                  : page.get(page.size() - 1).after());
        });
  }

  /** Whether more changes were already there. */
  public boolean hasMore() {
    return next.revision() <= version.revision();
  }

  /** Reads an entry beyond the last event, which tells whether that ends its revision. */
  private static List<Event> events(
      Snapshot snapshot, FeedPosition from, Version visible, int limit) {
    List<Event> events = new ArrayList<>();
    long weight = 0;
    List<LogEntry> page = firstPage(snapshot, from, visible);
    while (!page.isEmpty()) {
      for (LogEntry entry : page) {
        if (entry.position() > 0 && !events.isEmpty()) {
          events.add(events.remove(events.size() - 1).continued());
        }
        if (entry.version().revision() > visible.revision()
            || events.size() == limit
            || weight > Limits.LIST_WEIGHT) {
          return events;
        }
        int first =
            entry.version().revision() == from.revision()
                ? Math.max(entry.position(), from.position())
                : entry.position();
        for (int position = first; position < entry.end(); position++) {
          if (events.size() == limit) {
            return events;
          }
          Change change = entry.changes().get(position - entry.position());
          events.add(
              new Event(
                  entry.version(),
                  position,
                  position + 1 == entry.end(),
                  entry.at(),
                  entry.note(),
                  change,
                  null));
          weight += Weights.of(change);
        }
      }
      LogEntry last = page.get(page.size() - 1);
      page =
          LogEntry.isFull(page, LOG_PAGE)
              ? snapshot.log(last.version().revision(), last.end(), LOG_PAGE)
              : List.of();
    }
    return events;
  }

  private static List<LogEntry> firstPage(Snapshot snapshot, FeedPosition from, Version visible) {
    if (from.revision() > visible.revision()) {
      throw gone(
          "The section is only at revision "
              + visible.revision()
              + ", so it has been restored or replaced",
          visible);
    }
    // Reading the change before the wanted one proves that nothing between them was pruned.
    List<LogEntry> page = snapshot.log(from.revision(), Math.max(0, from.position() - 1), LOG_PAGE);
    if (page.isEmpty() || page.get(0).version().revision() != from.revision()) {
      throw gone("The changes after " + from + " are no longer in the log", visible);
    }
    return page;
  }

  /** Gives each item's last put its value, if the item is still in that state. */
  private static List<Event> withValues(Snapshot snapshot, List<Event> events) {
    Set<State> wanted = new HashSet<>();
    events.forEach(
        event -> {
          if (event.change() instanceof Change.Put put) {
            wanted.add(new State(put.item()));
          }
        });
    if (wanted.isEmpty()) {
      return List.copyOf(events);
    }
    // In the first release's log, two puts of an item in one batch have the same version.
    forLaterPutsOfTheBatch(
        snapshot, events.get(events.size() - 1), item -> wanted.remove(new State(item)));
    Map<State, Entry> values = new HashMap<>();
    List<Long> ids = wanted.stream().map(State::id).distinct().toList();
    for (int from = 0; from < ids.size(); from += ITEMS_AT_ONCE) {
      List<Item> current =
          snapshot.items(ids.subList(from, Math.min(ids.size(), from + ITEMS_AT_ONCE))).stream()
              .filter(item -> wanted.contains(new State(item)))
              .toList();
      snapshot.withValues(current).forEach(entry -> values.put(new State(entry.item()), entry));
    }
    List<Event> page = new ArrayList<>(events);
    for (int i = page.size() - 1; i >= 0; i--) {
      if (page.get(i).change() instanceof Change.Put put) {
        page.set(i, page.get(i).with(values.remove(new State(put.item()))));
      }
    }
    return page;
  }

  private static void forLaterPutsOfTheBatch(
      Snapshot snapshot, Event event, Consumer<Item> action) {
    int next = event.position() + 1;
    while (!event.last() && next < BATCH_CHANGES) {
      List<LogEntry> found = snapshot.log(event.version().revision(), next, 1);
      if (found.isEmpty() || !found.get(0).version().equals(event.version())) {
        break;
      }
      LogEntry entry = found.get(0);
      for (; next < entry.end(); next++) {
        if (entry.changes().get(next - entry.position()) instanceof Change.Put put) {
          action.accept(put.item());
        }
      }
    }
  }

  private static Refusal gone(String cause, Version visible) {
    return new Refusal(
            ErrorCode.GONE,
            cause + ". Export the section, and follow from the revision that the export names")
        .with(Fact.REVISION, visible.revision());
  }
}
