package io.multikey.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.testing.Client;
import io.multikey.testing.TestSection;
import io.multikey.testing.Together;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** A client that stores the items 1, 2, 3 and so on, so that any gap in a backup shows. */
final class Ledger implements AutoCloseable {
  private static final String SECTION = "ledger";

  private final AtomicInteger acknowledged = new AtomicInteger();
  private final CompletableFuture<Void> writer;
  private volatile boolean stopped;

  Ledger(Client service) {
    TestSection section = new TestSection(service, SECTION);
    writer = CompletableFuture.runAsync(() -> write(section), task -> new Thread(task).start());
  }

  /** Runs the backup while a ledger is written, and returns how many items it must hold. */
  static int during(Client service, Runnable backup) {
    try (Ledger ledger = new Ledger(service)) {
      int before = ledger.progress();
      backup.run();
      ledger.progress();
      return before;
    }
  }

  /** Returns how many items there are. */
  static int assertWhole(Client service, int atLeast) {
    List<String> values =
        Client.each(
            new TestSection(service, SECTION).v2().all("/items?include=value&limit=500", "items"),
            "value");
    assertThat(values)
        .hasSizeGreaterThanOrEqualTo(atLeast)
        .containsExactlyInAnyOrderElementsOf(
            IntStream.rangeClosed(1, values.size()).mapToObj(Integer::toString).toList());
    return values.size();
  }

  /** Waits for some more writes, and returns how many are acknowledged. */
  int progress() {
    int goal = acknowledged.get() + 10;
    Together.until("writes succeed", () -> writer.isDone() || acknowledged.get() >= goal);
    return acknowledged.get();
  }

  @Override
  public void close() {
    stopped = true;
    writer.join();
  }

  private void write(TestSection section) {
    while (!stopped) {
      section.with(Integer.toString(acknowledged.get() + 1), "entry");
      acknowledged.incrementAndGet();
      Together.pause(10);
    }
  }
}
