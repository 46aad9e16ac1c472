package io.multikey.catalog.values;

import static java.util.Objects.requireNonNull;

import io.multikey.catalog.memory.Reservation;
import io.multikey.model.Change;
import io.multikey.model.Entry;
import io.multikey.model.Head;
import io.multikey.model.Item;
import io.multikey.model.Limits;
import io.multikey.model.SectionName;
import io.multikey.model.Value;
import io.multikey.model.Weights;
import io.multikey.store.Delta;
import io.multikey.store.Holds;
import io.multikey.store.Store;
import io.multikey.store.Transaction;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Gives the items of the first format their hashes, and moves their large values into blobs. No
 * step makes a revision, since no answer changes but for the new field. Each step commits together
 * with the section's {@link Head#hashedThrough}, so it may be cut short anywhere, and replicas
 * share the work.
 */
public final class Backfill {
  private static final Logger LOG = Logger.getLogger(Backfill.class);
  private static final int ITEMS_AT_ONCE = 1000;
  private static final Duration AFTER_FAILURE = Duration.ofSeconds(10);

  private final Store store;
  private final LargeValues values;
  private final Clock clock;
  private @Nullable Deque<SectionName> sections;
  private long restUntilNanos = System.nanoTime();
  private boolean warned;

  public Backfill(Store store, LargeValues values, Clock clock) {
    this.store = store;
    this.values = values;
    this.clock = clock;
  }

  /** Does a little, and then rests as long as that took. For one thread at a time. */
  public void step() {
    long start = System.nanoTime();
    if (start - restUntilNanos < 0) {
      return;
    }
    restUntilNanos = start + AFTER_FAILURE.toNanos();
    if (sections == null) {
      sections =
          store.sections().entrySet().stream()
              .filter(each -> each.getValue().hashedThrough() != Head.ALL_HASHED)
              .map(Map.Entry::getKey)
              .collect(Collectors.toCollection(ArrayDeque::new));
    }
    SectionName section = sections.poll();
    if (section == null) {
      return;
    }
    try (Reservation memory = values.memory().reserve("hashing values")) {
      memory.resize(4L * Weights.PAGE);
      if (advance(section)) {
        sections.addFirst(section);
      } else if (sections.isEmpty()) {
        LOG.info("The values of the first format have their SHA-256 now");
      }
      restUntilNanos = 2 * System.nanoTime() - start;
    } catch (RuntimeException e) {
      sections.addLast(section);
      if (!warned) {
        LOG.warnf(
            "The values of %s cannot be hashed now, and are tried again later: %s",
            section, e.toString());
      }
      warned = true;
    }
  }

  /** Moves the large values of these items now, for a write that would replace them. */
  public void move(SectionName section, List<Long> ids) {
    for (long id : ids) {
      store.read(section, snapshot -> snapshot.items(List.of(id))).stream()
          .filter(Backfill::isLargeAndUnhashed)
          .forEach(item -> move(section, item));
    }
  }

  /** Returns whether there is more to do in the section. */
  private boolean advance(SectionName section) {
    List<Item> rest = store.write(section, this::hashSmall);
    if (!rest.isEmpty() && isLargeAndUnhashed(rest.get(0))) {
      move(section, rest.get(0));
    }
    return store.head(section).hashedThrough() != Head.ALL_HASHED;
  }

  /** Hashes a page, up to its first large value. Returns the rest of the page. */
  private List<Item> hashSmall(Transaction transaction) {
    Head head = transaction.head();
    if (head.hashedThrough() == Head.ALL_HASHED) {
      return List.of();
    }
    List<Item> page = transaction.scan(head.hashedThrough(), ITEMS_AT_ONCE);
    List<Item> small = page.stream().takeWhile(item -> !isLargeAndUnhashed(item)).toList();
    List<Item> done =
        small.subList(
            0, Weights.fitting(small, item -> isUnhashed(item) ? item.size() : 0, Weights.PAGE));
    List<Delta.Written> hashed =
        transaction
            .entries(done.stream().filter(Backfill::isUnhashed).map(Item::id).toList())
            .stream()
            .map(entry -> amended(entry.item(), Value.of(requireNonNull(entry.value()))))
            .toList();
    transaction.apply(Delta.amending(hashed));
    long through =
        page.isEmpty()
            ? Head.ALL_HASHED
            : done.isEmpty() ? head.hashedThrough() : done.get(done.size() - 1).id();
    transaction.commit(head.hashed(through, clock.instant()));
    return page.subList(done.size(), page.size());
  }

  /** Copies the value while others write, and keeps the copy if the item is still the same. */
  private void move(SectionName section, Item item) {
    try (Intake intake = values.intake(section, false)) {
      ValueWriter writer = intake.unlimitedWriter();
      values.reader(section, new Entry(item, null)).whole().forEach(writer::write);
      Delta.Written moved = amended(item, writer.finish());
      store.write(
          section,
          transaction -> {
            if (transaction.items(List.of(item.id())).contains(item)) {
              transaction.apply(Delta.amending(List.of(moved)));
              transaction.hold(
                  Holds.NONE.after(new Change.Put(moved.item()), item), values.leases().duration());
              transaction.commit(transaction.head());
            }
            return moved;
          });
    }
  }

  private static Delta.Written amended(Item item, Value value) {
    return new Delta.Written(item, item.with(value.ref()), null);
  }

  private static boolean isUnhashed(Item item) {
    return item.value().sha256() == null;
  }

  private static boolean isLargeAndUnhashed(Item item) {
    return isUnhashed(item) && item.size() > Limits.CHUNK;
  }
}
