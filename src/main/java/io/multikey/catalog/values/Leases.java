package io.multikey.catalog.values;

import io.multikey.model.Item;
import io.multikey.model.SectionName;
import io.multikey.model.ValueRef;
import io.multikey.store.Blob;
import io.multikey.store.Blobs;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The blobs that this process writes or reads now, whose leases it keeps renewing. */
public final class Leases {
  /** A claim on some blobs, or on all that a section lets go, until it is closed. */
  public final class Lease implements AutoCloseable {
    private final List<Blob> blobs;
    private final @Nullable SectionName section;
    private final long sinceNanos = System.nanoTime();

    private Lease(List<Blob> blobs, @Nullable SectionName section) {
      this.blobs = blobs;
      this.section = section;
      open.add(this);
    }

    List<Blob> blobs() {
      return blobs;
    }

    @Override
    public void close() {
      open.remove(this);
    }
  }

  private final @Nullable Blobs store;
  private final Duration duration;
  private final Set<Lease> open = ConcurrentHashMap.newKeySet();

  Leases(@Nullable Blobs store, Duration duration) {
    this.store = store;
    this.duration = duration;
  }

  public Duration duration() {
    return duration;
  }

  /** How often {@link #renew} must run. */
  public Duration beat() {
    return duration.dividedBy(4);
  }

  /** Keeps the values of these items, which must have been read just now. */
  public Lease on(SectionName section, List<Item> items) {
    long id = section.id();
    return on(
        items.stream()
            .map(Item::value)
            .filter(ValueRef::isBlob)
            .map(value -> new Blob(id, value.blob()))
            .toList());
  }

  /** Keeps every value that the section has from now on. */
  public Lease onAll(SectionName section) {
    return new Lease(List.of(), section);
  }

  Lease on(List<Blob> blobs) {
    return new Lease(blobs, null);
  }

  /** Most transfers end before their first beat, and cost nothing here. */
  public void renew() {
    if (store == null) {
      return;
    }
    List<Lease> due =
        open.stream()
            .filter(lease -> System.nanoTime() - lease.sinceNanos > beat().toNanos())
            .toList();
    due.stream()
        .flatMap(lease -> lease.blobs.stream())
        .distinct()
        .collect(Collectors.groupingBy(Blob::section))
        .values()
        .forEach(blobs -> store.ledger().renew(blobs, duration));
    due.stream()
        .flatMap(lease -> Stream.ofNullable(lease.section))
        .distinct()
        .forEach(section -> store.ledger().renewReleased(section.id(), duration));
  }
}
