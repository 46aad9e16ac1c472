package io.multikey;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.model.Bytes;
import io.multikey.model.Change;
import io.multikey.model.ContentType;
import io.multikey.model.Declaration;
import io.multikey.model.Details;
import io.multikey.model.Head;
import io.multikey.model.Item;
import io.multikey.model.JournalState;
import io.multikey.model.Key;
import io.multikey.model.Note;
import io.multikey.model.SectionName;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import io.multikey.model.ValueRef;
import io.multikey.model.Version;
import io.multikey.store.Delta;
import io.multikey.store.JournalEdit;
import io.multikey.store.LogEntry;
import io.multikey.store.Snapshot;
import io.multikey.store.Store;
import io.multikey.store.Transaction;
import io.multikey.store.clickhouse.ClickHouseStore;
import io.multikey.store.memory.MemoryStore;
import io.multikey.testing.ClickHouse;
import io.multikey.testing.DatabaseServer;
import io.multikey.testing.Seeds;
import io.multikey.testing.Together;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Reaches what the catalog seldom does: reading back unsent changes, and sweeps at any moment. */
class ClickHouseStoreIT {
  private static final SectionName SECTION = new SectionName("s");
  private static final TagList TAGS = TagList.copyOf(List.of(new Tag("t")));
  private static final List<Long> IDS = LongStream.rangeClosed(1, 12).boxed().toList();

  @Test
  void transactionsAndOldSnapshotsReadTheSameAsInMemory() {
    try (ClickHouse server = new ClickHouse()) {
      server.start();
      Seeds.each(
          1,
          random -> {
            try (Store memory = new MemoryStore();
                Store store =
                    ClickHouseStore.open(
                        server.address() + "/" + server.newDatabase(),
                        Optional.of(DatabaseServer.USER),
                        Optional.of(DatabaseServer.PASSWORD),
                        () -> {})) {
              for (int round = 0; round < 12; round++) {
                long seed = random.nextLong();
                assertThat(round(store, new Random(seed), () -> awaitSweep(server)))
                    .isEqualTo(round(memory, new Random(seed), () -> {}));
              }
            }
          });
    }
  }

  /** Writes and prunes while a snapshot is open, and returns all that was seen. */
  private static List<Object> round(Store store, Random random, Runnable awaitSweep) {
    List<Object> seen = new ArrayList<>();
    store.read(
        SECTION,
        old -> {
          store.write(SECTION, transaction -> seen.add(edit(transaction, random)));
          store.prune(Instant.EPOCH, 3);
          awaitSweep.run();
          return seen.add(everything(old));
        });
    return seen;
  }

  private static List<Object> edit(Transaction transaction, Random random) {
    Version version = new Version(transaction.head().revision() + 1, random.nextLong());
    transaction.apply(delta(transaction, version, 0, random));
    transaction.savepoint();
    transaction.apply(delta(transaction, version, 1, random));
    transaction.release(random.nextBoolean());
    transaction.commit(
        new Head(
            version,
            true,
            0,
            IDS.size(),
            IDS.size(),
            0,
            0,
            0,
            Head.ALL_HASHED,
            JournalState.from(0)));
    return everything(transaction);
  }

  private static Delta delta(Snapshot stored, Version version, int position, Random random) {
    boolean cleared = random.nextInt(8) == 0;
    Map<Long, Item> items = new HashMap<>();
    stored.items(cleared ? List.of() : IDS).forEach(item -> items.put(item.id(), item));
    List<Item> removed = new ArrayList<>();
    List<Delta.Written> written = new ArrayList<>();
    for (long id : IDS) {
      Item before = items.get(id);
      int choice = random.nextInt(6);
      if (choice == 0) {
        byte[] value = new byte[random.nextInt(3) * 20_000];
        random.nextBytes(value);
        written.add(new Delta.Written(before, item(id, value.length, version), new Bytes(value)));
      } else if (choice == 1 && before != null) {
        written.add(new Delta.Written(before, item(id, before.size(), version), null));
      } else if (choice == 2 && before != null) {
        removed.add(before);
      }
    }
    long declared = random.nextInt(4);
    return new Delta(
        cleared,
        removed,
        written,
        List.of(declared, (declared + 1) % 4),
        List.of(new Declaration.Pin(declared, TAGS, new Key("k" + version.revision()), true)),
        List.of(
            new LogEntry(
                version, 0, Instant.EPOCH, Note.NONE, position, List.of(new Change.Drop()))),
        JournalEdit.NONE);
  }

  private static Item item(long id, long size, Version version) {
    return new Item(
        id,
        new Key("k" + id),
        TAGS,
        new Details(null, null, null),
        new ContentType("a/b"),
        new ValueRef(size, null, ValueRef.IN_ROW),
        version,
        Instant.EPOCH,
        Instant.EPOCH,
        null);
  }

  private static List<Object> everything(Snapshot snapshot) {
    return List.of(
        snapshot.head(),
        snapshot.declarations(),
        Set.copyOf(snapshot.entries(IDS)),
        snapshot.scan(2, 3),
        snapshot.log(0, 0, 4),
        snapshot.log(snapshot.head().revision(), 1, 2));
  }

  private static void awaitSweep(ClickHouse server) {
    Together.until(
        "the sweep is done",
        () -> server.query("", "SELECT 1 FROM system.mutations WHERE is_done = 0").isEmpty());
  }
}
