package io.multikey.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.kit.ValueContract;
import io.multikey.release.Storage;
import io.multikey.testing.Client;
import io.multikey.testing.Noise;
import io.multikey.testing.Seeds;
import io.multikey.testing.Service;
import io.multikey.testing.Slow;
import io.multikey.testing.TestSection;
import io.multikey.testing.Together;
import io.multikey.testing.Wire;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.FieldSource;

/**
 * Uploads and downloads that are cut, stalled or killed at random points, on each engine that keeps
 * chunks.
 */
@ParameterizedClass
@FieldSource("io.multikey.release.Storage#ENGINES")
@Slow
class TransfersIT {
  /** Also the length of a lease. */
  private static final int TIMEOUT_MILLIS = 3000;

  private static final byte[] VALUE = Noise.of(1, 12 << 20);

  private static Storage storage;
  private static Service service;

  @Parameter String engine;

  private final TestSection section = TestSection.fresh(service.client());

  @BeforeParameterizedClassInvocation
  static void start(String engine) {
    storage = Storage.on(engine);
    service =
        storage
            .service()
            .set("mkstorage.transfer.timeout=" + TIMEOUT_MILLIS + "ms", "mkstorage.history.keep=0")
            .option("-Xmx256m")
            .start();
  }

  @AfterParameterizedClassInvocation
  static void stop() {
    if (service != null) {
      try (Storage stopping = storage;
          Service started = service) {
        assertThat(started.log()).doesNotContain(" ERROR ");
      }
    }
  }

  @AfterEach
  void aDropLeavesNoChunk() {
    section.v2().delete("?force=true").is(204);
    awaitChunkBytes(0);
  }

  private static void awaitChunkBytes(long bytes) {
    Together.until("the chunks hold " + bytes + " bytes", () -> storage.chunkBytes() == bytes);
  }

  /** A replica that is frozen in the middle of a COPY keeps its blob locked, and so unswept. */
  private static boolean stopsWithoutLocks(Service replica) {
    replica.signal("STOP");
    Together.pause(100);
    boolean free =
        storage.number(
                "SELECT count(*) FROM pg_locks JOIN pg_database ON database = oid WHERE datname ="
                    + " current_database() AND relation = 'value_blob'::regclass AND mode ="
                    + " 'RowExclusiveLock'")
            == 0;
    if (!free) {
      replica.signal("CONT");
    }
    return free;
  }

  private Wire upload(Client client, String tag, int sent) {
    return new Wire(client, "PUT", "/values/" + tag, VALUE.length).send(VALUE, 0, sent);
  }

  private void assertWhole(String tag) {
    assertThat(Noise.sha256(section.value(tag).is(200).bytes())).isEqualTo(Noise.sha256(VALUE));
  }

  @Test
  void historyHoldsChunksUntilNothingNeedsThem() {
    int size = 1 << 20;
    Client v2 = section.v2();
    section.set("history", Map.of("keep", "P1D")).is(200);
    for (int seed : List.of(1, 1, 2, 3)) {
      v2.put("/items/k/value", Noise.of(seed, size)).ok();
    }
    v2.put("/snapshots/s?at=2", null).is(201);
    v2.post("/rollback?force=true&at=4", null).is(200);
    awaitChunkBytes(3L * size);
    section.set("history", Map.of("keep", "PT0S")).is(200);
    awaitChunkBytes(2L * size);
    assertThat(v2.get("/items/k/value?at=s").bytes()).isEqualTo(Noise.of(1, size));
    v2.delete("/items/k/history?force=true").is(200);
    awaitChunkBytes(size);
    assertThat(v2.get("/items/k/value").bytes()).isEqualTo(Noise.of(2, size));
  }

  @Test
  void whatIsCutRefusedOrKilledLeavesNothingAndHarmsNothing() {
    section.v2().put("/values/kept", VALUE).is(201);
    section.v2().patch("/items?q=kept&force=true", Map.of("addTags", "retagged")).is(200);
    assertThat(storage.chunkBytes()).isEqualTo(VALUE.length);
    Seeds.each(
        3,
        random -> {
          upload(section.v2(), "kept", random.nextInt(VALUE.length)).close();
          try (Wire download = new Wire(section.v2(), "GET", "/values/kept", -1)) {
            download.read(random.nextInt(VALUE.length));
          }
        });
    section.v2().with("If-None-Match", "*").put("/values/kept,retagged", new byte[1 << 20]).is(412);
    section
        .v2()
        .with("Content-MD5", Noise.base64("MD5", VALUE))
        .put("/values/other", new byte[1 << 20])
        .is(400);
    section.v2().put("/values/other?dryRun=true", new byte[1 << 20]).is(200);
    awaitChunkBytes(VALUE.length);

    Seeds.each(
        ReplicasIT.ROUNDS,
        random -> {
          try (Wire download = new Wire(section.v2(), "GET", "/values/kept", -1);
              Wire partial =
                  upload(section.v2(), "partial", (1 << 20) + random.nextInt(VALUE.length / 2))) {
            assertThat(download.head()).contains("content-length: " + VALUE.length);
            Together.until("chunks arrive", () -> storage.chunkBytes() > VALUE.length);
            try (Wire whole = upload(section.v2(), "racing", VALUE.length)) {
              Together.pause(random.nextInt(300));
              service.kill();
            }
            byte[] received = download.read(VALUE.length);
            assertThat(Arrays.mismatch(received, VALUE)).isIn(received.length, -1);
          }
          service.start();
          section.value("partial").is(404);
          assertWhole("kept");
          if (section.value("racing").status() != 404) {
            assertWhole("racing");
            section.v2().delete("/values/racing").is(204);
          }
          awaitChunkBytes(VALUE.length);
        });
  }

  @Test
  void transfersThatOutlastTheirLeasesKeepTheirChunksAndASilentOneIsEnded() {
    section.v2().put("/values/read", VALUE).is(201);
    section.v2().put("/values/exported", VALUE).is(201);
    try (Wire download = new Wire(section.v2(), "GET", "/values/read", -1);
        InputStream export = section.v2().open("/export");
        Wire silent = upload(section.v2(), "silent", 2 << 20);
        Wire slow = upload(section.v2(), "slow", 1 << 20)) {
      download.head();
      section.v2().delete("/items?q=read+OR+exported&force=true").is(200);
      int sent = 1 << 20;
      for (int beat = 0; beat < 5; beat++) {
        Together.pause(TIMEOUT_MILLIS * 2 / 5);
        slow.send(VALUE, sent, ++sent);
      }
      assertThat(slow.send(VALUE, sent, VALUE.length).head()).startsWith("HTTP/1.1 201");
      assertThat(silent.head()).startsWith("HTTP/1.1 408");
      assertThat(Noise.sha256(download.read(VALUE.length))).isEqualTo(Noise.sha256(VALUE));
      assertThat(
              new String(export.readAllBytes(), UTF_8)
                  .lines()
                  .skip(2)
                  .limit(2)
                  .map(line -> Noise.sha256(ValueContract.valueIn(Client.parse(line)))))
          .containsExactly(Noise.sha256(VALUE), Noise.sha256(VALUE));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    assertWhole("slow");
    awaitChunkBytes(VALUE.length);
  }

  @Test
  void aDownloadThatLosesItsChunksIsCut() {
    byte[] value = Noise.of(2, 32 << 20);
    section.v2().put("/values/a", value).is(201);
    try (Wire download = new Wire(section.v2(), "GET", "/values/a", -1)) {
      assertThat(download.head()).contains("content-length: " + value.length);
      aDropLeavesNoChunk();
      byte[] received = download.read(value.length);
      assertThat(Arrays.mismatch(received, value)).isEqualTo(received.length);
    }
    section.with("again");
  }

  @Test
  void aReplicaSweepsOnlyWhatAnotherHasStoppedWriting() {
    section.with("first");
    Assumptions.assumeTrue(engine.equals("postgres"), "Only PostgreSQL has replicas");
    try (Service other =
        storage.service().set("mkstorage.transfer.timeout=" + TIMEOUT_MILLIS + "ms").start()) {
      Client there = new TestSection(other.client(), section.name()).v2();
      try (Wire slow = upload(there, "slow", 1 << 20)) {
        for (int sent = 1 << 20; sent < (1 << 20) + 5; sent++) {
          Together.pause(TIMEOUT_MILLIS * 2 / 5);
          slow.send(VALUE, sent, sent + 1);
        }
        assertThat(slow.send(VALUE, (1 << 20) + 5, VALUE.length).head()).startsWith("HTTP/1.1 201");
      }
      assertWhole("slow");
      try (Wire paused = upload(there, "paused", VALUE.length - 1)) {
        Together.until("chunks arrive", () -> storage.chunkBytes() > VALUE.length);
        Together.until("it stops between two transactions", () -> stopsWithoutLocks(other));
        awaitChunkBytes(VALUE.length);
        other.signal("CONT");
        assertThat(paused.send(VALUE, VALUE.length - 1, VALUE.length).head())
            .matches("(?s)HTTP/1.1 (503|408).*");
      }
      section.value("paused").is(404);
    }
  }
}
