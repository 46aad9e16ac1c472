package io.multikey.app;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.multikey.catalog.Catalog;
import io.multikey.model.Head;
import io.multikey.model.Refusal;
import io.multikey.store.Store;
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Gauges of what is stored and cached. */
@Singleton
final class StorageMetrics implements MeterBinder {
  private static final Duration ONE_SCRAPE = Duration.ofSeconds(1);

  private final Instance<Store> store;
  private final Instance<Catalog> catalog;
  private final Set<String> served = new HashSet<>();
  private @Nullable List<Head> heads;
  private long readAtNanos;

  /** The registry is made before the store may be opened. */
  StorageMetrics(Instance<Store> store, Instance<Catalog> catalog) {
    this.store = store;
    this.catalog = catalog;
  }

  @Override
  public void bindTo(MeterRegistry registry) {
    gauge(
        registry,
        "storage_total_bytes_size",
        "Bytes in the values of all sections",
        () -> total("bytes", Head::bytes));
    gauge(
        registry,
        "storage_total_item_quantity",
        "Items in all sections",
        () -> total("items", Head::items));
    gauge(
        registry,
        "storage_total_tag_quantity",
        "Different tags in use, summed over sections",
        () -> total("tags", Head::tags));
    gauge(
        registry, "storage_total_section_quantity", "Sections", () -> total("sections", head -> 1));
    gauge(
        registry,
        "storage_cache_index_bytes",
        "Estimated memory of the indexes in this process",
        () -> catalog.get().usage().indexBytes());
    gauge(
        registry,
        "storage_cache_value_bytes",
        "Estimated memory of the cached values in this process",
        () -> catalog.get().usage().valueBytes());
    gauge(
        registry,
        "storage_memory_budget_bytes",
        "The memory that requests, caches and indexes may take together",
        () -> catalog.get().values().memory().limit());
    gauge(
        registry,
        "storage_memory_reserved_bytes",
        "How much of the budget is taken, the room of the value cache included",
        () -> catalog.get().values().memory().taken());
    gauge(
        registry,
        "storage_waiting_clients",
        "Clients that wait for a change",
        () -> catalog.get().usage().waiters());
  }

  /**
   * The totals of one scrape share a query: a total that is asked for again begins the next. While
   * the database is away they are not a number.
   */
  private synchronized double total(String name, ToLongFunction<Head> figure) {
    if (served.isEmpty()
        || served.contains(name)
        || System.nanoTime() - readAtNanos > ONE_SCRAPE.toNanos()) {
      try {
        heads = List.copyOf(store.get().sections().values());
      } catch (Refusal e) {
        heads = null;
      }
      served.clear();
      readAtNanos = System.nanoTime();
    }
    served.add(name);
    return heads == null ? Double.NaN : (double) heads.stream().mapToLong(figure).sum();
  }

  private static void gauge(
      MeterRegistry registry, String name, String help, Supplier<Number> value) {
    Gauge.builder(name, value).description(help).register(registry);
  }
}
