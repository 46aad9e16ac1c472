package io.multikey.store.jdbc;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.contentOf;

import io.multikey.model.Bytes;
import io.multikey.model.ContentType;
import io.multikey.model.Details;
import io.multikey.model.ErrorCode;
import io.multikey.model.Head;
import io.multikey.model.Item;
import io.multikey.model.JournalState;
import io.multikey.model.Key;
import io.multikey.model.SectionName;
import io.multikey.model.TagList;
import io.multikey.model.Value;
import io.multikey.model.Version;
import io.multikey.store.Delta;
import io.multikey.store.JournalEdit;
import io.multikey.store.Store;
import io.multikey.store.sql.Sql;
import io.multikey.testing.Programs;
import io.multikey.testing.Scratch;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What is in an SQLite file, and which files are refused. */
class SqliteFileTest {
  private static final SectionName KEPT = new SectionName("kept");
  private static final SectionName OTHER = new SectionName("other");

  private final Path folder = Scratch.folder();
  private final Path file = folder.resolve("a.db");

  @ParameterizedTest
  @ValueSource(strings = {"VACUUM INTO '%s'", "backup to %s", "a copy from an earlier run"})
  void aLogIsNeverAppliedToABackup(String way) throws IOException, SQLException {
    Path backup = Scratch.folder().resolve("backup");
    open(file).close();
    if (!way.contains("%s")) {
      Files.copy(file, backup);
    }
    Path killed;
    try (Store store = open(file)) {
      put(store, KEPT, 1, "first");
      if (way.contains("%s")) {
        execute(way.formatted(backup));
      }
      put(store, KEPT, 2, "second");
      killed = asAfterAKill();
    }
    Files.copy(backup, killed, StandardCopyOption.REPLACE_EXISTING);

    assertThatThrownBy(() -> open(killed)).hasMessageContaining("is not the one that");
    assertThat(killed).hasSameBinaryContentAs(backup);
    Files.delete(Path.of(killed + "-wal"));
    try (Store store = open(killed)) {
      assertThat(store.entries(KEPT, List.of(2L))).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aFilesOwnLogIsAppliedWithOrWithoutTheNote(boolean noted) throws IOException {
    Path killed;
    try (Store store = open(file)) {
      put(store, OTHER, 1, "dropped");
      drop(store, OTHER);
      put(store, KEPT, 1, "only in the log");
      killed = asAfterAKill();
    }
    if (!noted) {
      Files.delete(Path.of(killed + ".lock"));
    }
    try (Store store = open(killed)) {
      assertThat(value(store, 1)).isEqualTo("only in the log");
    }
  }

  @Test
  void damageIsFoundAtTheStartIfTheFileWasTouchedAndElseWhenItIsRead() throws IOException {
    try (Store store = open(file)) {
      put(store, KEPT, 1, "x".repeat(200_000));
    }
    FileTime stopped = Files.getLastModifiedTime(file);
    try (RandomAccessFile bytes = new RandomAccessFile(file.toFile(), "rw")) {
      bytes.seek(100_000);
      bytes.write("damage".repeat(2000).getBytes(UTF_8));
    }
    Path touched = asAfterAKill();
    assertThatThrownBy(() -> open(touched)).hasMessageContaining("is damaged");

    // A failing disk does not change the time.
    Files.setLastModifiedTime(file, stopped);
    try (Store store = open(file)) {
      for (Runnable use :
          List.<Runnable>of(() -> value(store, 1), store::ping, () -> put(store, OTHER, 1, "v"))) {
        assertThatThrownBy(use::run)
            .hasMessageContaining("The SQLite file is damaged")
            .extracting("code")
            .isEqualTo(ErrorCode.UNAVAILABLE);
      }
    }
    assertThatThrownBy(() -> open(file)).hasMessageContaining("is damaged");
  }

  @Test
  void aDropGivesItsSpaceBackAndLeavesNoValue() throws IOException {
    try (Store store = open(file)) {
      for (long id = 1; id <= 100; id++) {
        put(store, OTHER, id, "secret".repeat(id % 10 == 0 ? 100_000 : (int) id));
        put(store, KEPT, id, "kept " + id);
      }
      drop(store, OTHER);
      assertThat(Files.size(file)).isLessThan(200_000);
      assertThat(onDisk().contains("secret")).isFalse();
      assertThat(LongStream.rangeClosed(1, 100))
          .allMatch(id -> value(store, id).equals("kept " + id));
    }
  }

  @Test
  void replacedAndDeletedValuesAreGoneOnceTheLogIsPruned() {
    try (Store store = open(file)) {
      put(store, KEPT, 1, "secret".repeat(10_000));
      put(store, KEPT, 2, "secret");
      put(store, KEPT, 1, "replaced");
      List<Item> deleted = store.read(KEPT, snapshot -> snapshot.items(List.of(2L)));
      apply(
          store,
          KEPT,
          new Delta(false, deleted, List.of(), List.of(), List.of(), List.of(), JournalEdit.NONE));
      assertThat(onDisk().contains("secret")).isTrue();
      store.prune(Instant.EPOCH, 100);
      assertThat(onDisk().contains("secret")).isFalse();
      assertThat(value(store, 1)).isEqualTo("replaced");
    }
  }

  @Test
  void aFileThatDoesNotShrinkIsRewrittenAtTheStart() throws IOException, SQLException {
    try (Store store = open(file)) {
      put(store, KEPT, 1, "kept");
      put(store, KEPT, 2, "secret".repeat(200_000));
    }
    execute("PRAGMA auto_vacuum = NONE; VACUUM; DELETE FROM item_value WHERE id = 2");
    assertThat(onDisk().contains("secret")).isTrue();
    try (Store store = open(file);
        Connection connection = DriverManager.getConnection(SqliteDialect.SCHEME + file)) {
      assertThat(Files.size(file)).isLessThan(100_000);
      assertThat(value(store, 1)).isEqualTo("kept");
      assertThat(Sql.of("PRAGMA auto_vacuum").list(connection, row -> row.getInt(1)))
          .containsExactly(1);
      assertThat(onDisk().contains("secret")).isFalse();
    }
  }

  private static Store open(Path path) {
    return JdbcStore.open(new SqliteDialect(SqliteDialect.SCHEME + path));
  }

  /** A copy of the file with all that lies beside it now. */
  private Path asAfterAKill() {
    Path copy = Scratch.folder();
    Programs.run("cp", "-r", folder + "/.", copy.toString());
    return copy.resolve(file.getFileName());
  }

  private String onDisk() {
    Path log = Path.of(file + "-wal");
    return contentOf(file.toFile(), ISO_8859_1)
        + (Files.exists(log) ? contentOf(log.toFile(), ISO_8859_1) : "");
  }

  private void execute(String statements) throws SQLException {
    try (Connection connection = DriverManager.getConnection(SqliteDialect.SCHEME + file);
        java.sql.Statement statement = connection.createStatement()) {
      statement.executeUpdate(statements);
    }
  }

  private static String value(Store store, long id) {
    return store.entries(KEPT, List.of(id)).get(0).value().text();
  }

  private static void put(Store store, SectionName section, long id, String text) {
    Bytes value = new Bytes(text.getBytes(UTF_8));
    Item item =
        new Item(
            id,
            new Key("k" + id),
            TagList.EMPTY,
            new Details(null, null, null),
            new ContentType("text/plain"),
            Value.of(value).ref(),
            new Version(1, 1),
            Instant.EPOCH,
            Instant.EPOCH,
            null);
    List<Item> before = store.read(section, snapshot -> snapshot.items(List.of(id)));
    Delta.Written written = new Delta.Written(before.isEmpty() ? null : before.get(0), item, value);
    apply(
        store,
        section,
        new Delta(
            false, List.of(), List.of(written), List.of(), List.of(), List.of(), JournalEdit.NONE));
  }

  private static void drop(Store store, SectionName section) {
    apply(
        store,
        section,
        new Delta(true, List.of(), List.of(), List.of(), List.of(), List.of(), JournalEdit.NONE));
  }

  private static void apply(Store store, SectionName section, Delta delta) {
    store.write(
        section,
        transaction -> {
          Version next = new Version(transaction.head().revision() + 1, 1);
          transaction.apply(delta);
          transaction.commit(
              new Head(next, true, 0, 0, 0, 0, 0, 0, Head.ALL_HASHED, JournalState.from(0)));
          return next;
        });
  }
}
