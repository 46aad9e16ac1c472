package io.multikey.release;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.kit.ValueContract;
import io.multikey.model.Digest;
import io.multikey.model.SectionName;
import io.multikey.store.sql.Sql;
import io.multikey.testing.Client;
import io.multikey.testing.Noise;
import io.multikey.testing.Service;
import io.multikey.testing.Slow;
import io.multikey.testing.TestSection;
import io.multikey.testing.Together;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The first release's database, with many values and large ones, is upgraded by a service that
 * keeps being killed.
 */
@Slow
class UpgradeIT {
  private static final SectionName SECTION = new SectionName("old");
  private static final int ITEMS = 3000;

  /** Every 250th value is large. */
  private static byte[] value(int id) {
    return Noise.of(id, id % 250 == 0 ? (2 << 20) + id : id % 100);
  }

  @ParameterizedTest
  @ValueSource(strings = {"sqlite", "postgres"})
  void killsAtAnyPointLoseNothingAndLeaveNothing(String engine) throws IOException, SQLException {
    Storage storage = filled(engine);
    try (Service service =
        storage.service().set("mkstorage.transfer.timeout=3s", "logging.level.org.flywaydb=INFO")) {
      Random random = new Random(1);
      service.launch();
      Together.until("the migration begins", () -> service.log().contains("Migrating schema"));
      service.kill();
      Client old = new TestSection(service.client(), SECTION.text()).v2();
      for (int round = 0; round < 2 * Integer.getInteger("faults.rounds", 1); round++) {
        service.start();
        assertThat(Noise.sha256(old.get("/items/k" + ITEMS + "/value").is(200).bytes()))
            .isEqualTo(Noise.sha256(value(ITEMS)));
        Together.pause(random.nextInt(500));
        service.kill();
      }
      service.start();
      Together.until(
          "the last value is hashed", () -> old.get("/items/k" + ITEMS).ok().has("sha256"));

      List<JsonNode> items = old.all("/items?include=value&limit=1000", "items");
      List<String> expected =
          IntStream.rangeClosed(1, ITEMS).mapToObj(id -> Noise.sha256(value(id))).toList();
      assertThat(Client.each(items, "sha256")).isEqualTo(expected);
      assertThat(items.stream().map(item -> Noise.sha256(ValueContract.valueIn(item))))
          .isEqualTo(expected);
      assertThat(old.get("").ok().get("revision").asInt()).isOne();
      long large =
          IntStream.rangeClosed(1, ITEMS / 250).mapToLong(n -> value(250 * n).length).sum();
      Together.until(
          "the chunks are those of the large values", () -> storage.chunkBytes() == large);
      assertThat(
              storage.number(
                  engine.equals("postgres")
                      ? "SELECT max(length(value)) FROM item"
                      : "SELECT max(length(bytes)) FROM item_value"))
          .isLessThanOrEqualTo(ValueContract.CHUNK);
    }
    if (engine.equals("postgres")) {
      assertThatThrownBy(() -> storage.number("SELECT count(*) FROM section"))
          .as("what a replica of the first release asks first")
          .hasMessageContaining("does not exist");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"sqlite", "postgres"})
  void whatIsDeletedBeforeItsValueHasMovedComesBackWhole(String engine)
      throws IOException, SQLException {
    try (Service service = filled(engine).service().start()) {
      Client old = new TestSection(service.client(), SECTION.text()).v2();
      old.patch("/items?q=-none&force=true", Map.of("addTags", "all")).is(200);
      old.delete("/items?q=all&force=true").is(200);
      old.get("/items?at=0").refused(410, "gone");
      assertThat(old.post("/rollback?force=true&at=1", null).ok().get("created").asInt())
          .isEqualTo(ITEMS);
      assertThat(
              old.all("/items?include=value&limit=1000", "items").stream()
                  .map(item -> Noise.sha256(ValueContract.valueIn(item))))
          .isEqualTo(
              IntStream.rangeClosed(1, ITEMS).mapToObj(id -> Noise.sha256(value(id))).toList());
    }
  }

  private static Storage filled(String engine) throws IOException, SQLException {
    Storage storage = Storage.on(engine);
    storage.load(new Release(1));
    try (Connection connection =
        DriverManager.getConnection(
            storage instanceof Storage.OnPostgres on
                ? on.server().url(on.database())
                : "jdbc:sqlite:" + ((Storage.Sqlite) storage).file())) {
      fill(connection, engine.equals("postgres"));
    }

    return storage;
  }

  /** Adds a section as the first release would have written it. */
  private static void fill(Connection connection, boolean postgres) throws SQLException {
    connection.setAutoCommit(false);
    long section = SECTION.id();
    long bytes = 0;
    for (int id = 1; id <= ITEMS; id++) {
      byte[] value = value(id);
      bytes += value.length;
      if (postgres) {
        Sql.of(
                "INSERT INTO item VALUES (?, ?, 1, 1, now(), now(), ?, ?, ?, '{}', '', 'a/b',"
                    + " 'a/b', NULL, NULL, NULL, NULL, ?)",
                section,
                id,
                Digest.of("k" + id),
                value.length,
                "k" + id,
                value)
            .update(connection);
        continue;
      }
      Sql.of("INSERT INTO item VALUES (?, ?, ?)", section, id, record(id, value.length))
          .update(connection);
      for (int from = 0; from == 0 || from < value.length; from += 1 << 20) {
        Sql.of(
                "INSERT INTO item_value VALUES (?, ?, ?, ?)",
                section,
                id,
                from,
                Arrays.copyOfRange(value, from, Math.min(value.length, from + (1 << 20))))
            .update(connection);
      }
    }
    Sql.of(
            "INSERT INTO section VALUES (?, ?, 1, 1, true, 0, ?, ?, ?, 0)",
            section,
            SECTION.text(),
            ITEMS,
            ITEMS,
            bytes)
        .update(connection);
    connection.commit();
  }

  /** The kind, id, key, no tags or details, content type, size, version and times. */
  private static byte[] record(int id, int size) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (Object field : List.of(32, id, "k" + id, 0, 0, 0, 0, "a/b", size, 1, 1, 0, 0)) {
      byte[] text = field instanceof String string ? string.getBytes(UTF_8) : new byte[0];
      int number = field instanceof Integer given ? given : text.length + 1;
      for (; number > 0x7F; number >>>= 7) {
        out.write(number | 0x80);
      }
      out.write(number);
      out.writeBytes(text);
    }
    return out.toByteArray();
  }
}
