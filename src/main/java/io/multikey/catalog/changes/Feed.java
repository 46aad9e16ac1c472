package io.multikey.catalog.changes;

import io.multikey.model.Bytes;
import io.multikey.model.Change;
import io.multikey.model.ErrorCode;
import io.multikey.model.Fact;
import io.multikey.model.Item;
import io.multikey.model.Limits;
import io.multikey.model.Refusal;
import io.multikey.model.SectionName;
import io.multikey.model.Version;
import io.multikey.store.LogEntry;
import io.multikey.store.Snapshot;
import io.multikey.store.Store;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of a section's history, in commit order and without gaps.
 *
 * @param version of the section when this was read
 * @param next where to go on
 */
public record Feed(List<Event> events, Version version, FeedPosition next) {

  private static final int LOG_PAGE = 50;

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
      Change change,
      @Nullable Bytes value) {
    public String id() {
      return version.revision() + "." + position;
    }

    Event with(@Nullable Bytes newValue) {
      return new Event(version, position, last, at, change, newValue);
    }

    FeedPosition after() {
      return last
          ? FeedPosition.after(version.revision())
          : new FeedPosition(version.revision(), position + 1);
    }
  }

  /** Reads up to the version that lookups see. The log may already hold a later one. */
  public static Feed read(
      Store store,
      SectionName section,
      Version visible,
      FeedPosition from,
      int limit,
      boolean withValues) {
    if (from.equals(FeedPosition.after(visible.revision()))) {
      return new Feed(List.of(), visible, from);
    }
    return store.read(
        section,
        snapshot -> {
          List<Event> events = events(snapshot, from, visible, limit);
          List<Event> page = withValues ? withValues(snapshot, events) : events;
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

  private static List<Event> events(
      Snapshot snapshot, FeedPosition from, Version visible, int limit) {
    List<LogEntry> entries = entries(snapshot, from, visible, limit);
    List<Event> events = new ArrayList<>();
    for (int i = 0; i < entries.size(); i++) {
      LogEntry entry = entries.get(i);
      boolean ends = i + 1 == entries.size() || entries.get(i + 1).position() == 0;
      int first =
          entry.version().revision() == from.revision()
              ? Math.max(entry.position(), from.position())
              : entry.position();
      for (int position = first; position < entry.end() && events.size() < limit; position++) {
        Change change = entry.changes().get(position - entry.position());
        events.add(
            new Event(
                entry.version(),
                position,
                ends && position + 1 == entry.end(),
                entry.at(),
                change,
                null));
      }
    }
    return events;
  }

  /**
   * Entries with more than {@code limit} changes from there, or up to the end of the visible log.
   */
  private static List<LogEntry> entries(
      Snapshot snapshot, FeedPosition from, Version visible, int limit) {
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
    List<LogEntry> entries = new ArrayList<>();
    long changes = (long) page.get(0).position() - from.position();
    while (!page.isEmpty()) {
      for (LogEntry entry : page) {
        if (entry.version().revision() > visible.revision() || changes > limit) {
          return entries;
        }
        entries.add(entry);
        changes += entry.changes().size();
      }
      LogEntry last = page.get(page.size() - 1);
      page =
          page.size() < LOG_PAGE
              ? List.of()
              : snapshot.log(last.version().revision(), last.end(), LOG_PAGE);
    }
    return entries;
  }

  /** Adds values, and ends the page early rather than let it grow huge. */
  private static List<Event> withValues(Snapshot snapshot, List<Event> events) {
    List<Event> page = new ArrayList<>();
    Map<Long, Item> wanted = new HashMap<>();
    long bytes = 0;
    for (int i = 0; i < events.size() && bytes <= Limits.VALUE_BYTES_PER_PAGE; i++) {
      page.add(events.get(i));
      if (events.get(i).change() instanceof Change.Put put) {
        wanted.put(put.item().id(), put.item());
        bytes += put.item().size();
      }
    }
    if (page.isEmpty()) {
      return page;
    }
    List<Long> current =
        snapshot.items(List.copyOf(wanted.keySet())).stream()
            .filter(item -> item.equals(wanted.get(item.id())))
            .map(Item::id)
            .toList();
    Map<Item, Bytes> values = new HashMap<>();
    snapshot.entries(current).forEach(entry -> values.put(entry.item(), entry.value()));
    // Only an item's last put gets the value. In the first release's log, an earlier put of the
    // same
    // batch may equal it in every field.
    forLaterPutsOfTheBatch(snapshot, page.get(page.size() - 1), values::remove);
    for (int i = page.size() - 1; i >= 0; i--) {
      if (page.get(i).change() instanceof Change.Put put) {
        page.set(i, page.get(i).with(values.remove(put.item())));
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
