package io.multikey.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.multikey.catalog.graph.WellKnown;
import io.multikey.catalog.items.ItemWrites;
import io.multikey.catalog.view.Content;
import io.multikey.catalog.view.Precondition;
import io.multikey.catalog.vocabulary.Links;
import io.multikey.model.At;
import io.multikey.model.Bytes;
import io.multikey.model.ContentType;
import io.multikey.model.Deadline;
import io.multikey.model.Details;
import io.multikey.model.Entry;
import io.multikey.model.ErrorCode;
import io.multikey.model.Item;
import io.multikey.model.Key;
import io.multikey.model.Note;
import io.multikey.model.Order;
import io.multikey.model.Query;
import io.multikey.model.SectionName;
import io.multikey.model.Statement;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import io.multikey.model.Value;
import io.multikey.model.Version;
import io.multikey.store.Delta;
import io.multikey.store.JournalEdit;
import io.multikey.store.Store;
import io.multikey.store.Transaction;
import io.multikey.store.sql.Sql;
import io.multikey.testing.Together;
import io.quarkus.test.common.QuarkusTestResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.hibernate.SessionFactory;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A second catalog on the same store stands for another replica. */
@QuarkusTest
@QuarkusTestResource(PostgresResource.class)
class PostgresWritePathTest extends WritePathContract {
  @Inject Store store;
  @Inject DataSource dataSource;
  @Inject SessionFactory entities;

  @Override
  protected Store newStore() {
    return store;
  }

  private Catalog replica(long cacheBytes, Duration timeout) {
    return new Catalog(store, options(cacheBytes, timeout, 1000));
  }

  private static void fill(Catalog catalog, SectionName section, int items) {
    catalog
        .write(
            section,
            false,
            Note.NONE,
            draft ->
                IntStream.range(0, items)
                    .mapToObj(
                        n ->
                            draft.create(
                                new Key("k" + n),
                                Content.BLANK.with(TagList.named("all", "t" + n % 9))))
                    .toList())
        .toCompletableFuture()
        .join();
  }

  private List<String> query(String sql) throws SQLException {
    try (Connection connection = dataSource.getConnection()) {
      return Sql.of(sql).list(connection, row -> row.getString(1));
    }
  }

  @Test
  void theEntitiesFitTheMigratedSchema() {
    Assertions.assertDoesNotThrow(() -> entities.getSchemaManager().validateMappedObjects());
  }

  /** Few items go through a session, and many through COPY. */
  @ParameterizedTest
  @ValueSource(ints = {1, 3, 40})
  void rowsAreTheSameWhicheverWayTheyTravelAndARetaggingKeepsTheValue(int count) {
    Bytes value = new Bytes(new byte[] {0, -1, 7});
    List<Long> ids = IntStream.rangeClosed(1, count).mapToObj(id -> (long) id).toList();
    List<Item> first =
        ids.stream().map(id -> item(id, TagList.named("a", "NULL", "{\u00e9,\"}"))).toList();
    List<Item> second = ids.stream().map(id -> item(id, TagList.EMPTY)).toList();
    store.write(
        section,
        transaction -> {
          apply(
              transaction,
              List.of(),
              first.stream().map(item -> new Delta.Written(null, item, value)).toList());
          assertThat(transaction.items(ids)).containsExactlyInAnyOrderElementsOf(first);
          assertThat(transaction.scan(0, count)).isEqualTo(first);
          assertThat(
                  transaction
                      .index(Deadline.NONE)
                      .orElseThrow()
                      .find(Query.tag(new Tag("NULL")), count))
              .hasSize(count);

          apply(
              transaction,
              List.of(),
              IntStream.range(0, count)
                  .mapToObj(i -> new Delta.Written(first.get(i), second.get(i), null))
                  .toList());
          assertThat(transaction.entries(ids))
              .containsExactlyInAnyOrderElementsOf(
                  second.stream().map(item -> new Entry(item, value)).toList());
          assertThat(transaction.index(Deadline.NONE).orElseThrow().tagCount()).isZero();

          apply(transaction, second, List.of());
          assertThat(transaction.items(ids)).isEmpty();
          return true;
        });
  }

  private static Item item(long id, TagList tags) {
    Instant early = Instant.parse("1500-01-01T00:00:00.123Z");
    return new Item(
        id,
        new Key("k" + id),
        tags,
        new Details("Name", null, "type"),
        new ContentType("a/b; c=d", "br"),
        Value.of(new Bytes(new byte[3])).ref(),
        new Version(1, -id),
        early,
        early.plusSeconds(id),
        null);
  }

  private static void apply(
      Transaction transaction, List<Item> removed, List<Delta.Written> written) {
    transaction.apply(
        new Delta(false, removed, written, List.of(), List.of(), List.of(), JournalEdit.NONE));
  }

  @Test
  void itemsAndRulesReachOtherReplicasWithOrWithoutACache() {
    try (Catalog cached = replica(1 << 24, Duration.ZERO);
        Catalog uncached = replica(0, Duration.ZERO)) {
      write(storing("1", "oak")).join();
      Together.until(
          "the replica has loaded",
          () -> valueAt(cached, section, "oak").equals("1") && cached.usage().indexBytes() > 0);
      assertThat(valueAt(uncached, section, "tree")).isEqualTo("Missing");
      write(storing("2", "oak")).join();
      write(
              draft ->
                  Links.state(
                      draft,
                      new Statement(
                          new Tag("oak"),
                          WellKnown.IMPLIES.tag(),
                          new Tag("tree"),
                          null,
                          null,
                          null,
                          null,
                          null)))
          .join();
      assertThat(List.of(valueAt(cached, section, "tree"), valueAt(uncached, section, "tree")))
          .containsOnly("2");
    }
  }

  @Test
  void aReplicaLoadsALargeIndexBeforeAnyRequest() {
    fill(catalog, section, 20_000);
    try (Catalog fresh = replica(1 << 26, Duration.ZERO);
        Catalog small = replica(1 << 20, Duration.ZERO)) {
      Stream.of(fresh, small).forEach(each -> each.warmUp().toCompletableFuture().join());

      assertThat(fresh.usage().indexBytes()).isGreaterThan(1 << 20);
      assertThat(small.usage().indexBytes()).isZero();
    }
  }

  @Test
  void valuesThatCameWithTheIndexNeverOutliveAnotherReplicasWrite() {
    write(
            draft ->
                IntStream.range(0, 300)
                    .mapToObj(n -> storing("old", "t" + n).apply(draft))
                    .toList())
        .join();
    try (Catalog other = new Catalog(troubled, options(1 << 24, Duration.ZERO, 1000))) {
      Together.until(
          "the replica has loaded",
          () -> valueAt(other, section, "t0").equals("old") && other.usage().indexBytes() > 0);
      int queries = troubled.entryQueries.get();
      assertThat(valueAt(other, section, "t7")).isEqualTo("old");
      assertThat(troubled.entryQueries).hasValue(queries);

      write(storing("new", "t299")).join();
      assertThat(valueAt(other, section, "t299")).isEqualTo("new");
      catalog.drop(section, false, Note.NONE, Precondition.NONE).toCompletableFuture().join();
      write(storing("again", "t298")).join();
      assertThat(valueAt(other, section, "t298")).isEqualTo("again");
    }
  }

  @Test
  void valuesOfABulkWriteAreReadAheadOnceLookupsMiss() {
    write(
            draft ->
                IntStream.range(0, 1500)
                    .mapToObj(n -> storing("v" + n, "t" + n).apply(draft))
                    .toList())
        .join();
    AtomicInteger unasked = new AtomicInteger();
    Together.until(
        "a value that nobody has asked for needs no query",
        () -> {
          int queries = troubled.entryQueries.get();
          int n = unasked.getAndIncrement();
          assertThat(valueAt(catalog, section, "t" + n)).isEqualTo("v" + n);
          return troubled.entryQueries.get() == queries;
        });
    assertThat(unasked).hasValueGreaterThan(cacheBytes() == 0 ? 0 : 1);
  }

  @Test
  void oneSubjectOfTheJournalIsReadWithoutTheRest() throws SQLException {
    fill(catalog, section, 5000);
    write(draft -> ItemWrites.deleteAll(draft, Query.all())).join();
    try (Connection connection = dataSource.getConnection()) {
      Sql.of("ANALYZE journal").run(connection);
    }
    long rowsRead =
        store.read(
            section,
            snapshot -> {
              long subject = snapshot.journal().after(100, Long.MAX_VALUE, 1).get(0).subject();
              long before = journalRowsRead();
              assertThat(snapshot.journal().about(subject, 0, Long.MAX_VALUE, Order.NEWEST, 100))
                  .hasSize((int) snapshot.journal().count(subject, 0))
                  .isNotEmpty();
              return journalRowsRead() - before;
            });
    assertThat(rowsRead).isBetween(1L, 20L);
  }

  /** In the transaction of this thread, whose connection the pool hands out again. */
  private long journalRowsRead() {
    return Assertions.assertDoesNotThrow(
        () ->
            Long.parseLong(
                query(
                        "SELECT sum(pg_stat_get_xact_tuples_returned(indexrelid)) FROM pg_index"
                            + " WHERE indrelid = 'journal'::regclass")
                    .get(0)));
  }

  @Test
  void anIndexOverTheBudgetLeavesAndSqlAnswers() {
    try (Catalog small = replica(100_000, Duration.ZERO)) {
      fill(small, section, 5000);
      assertThat(small.usage().indexBytes()).isZero();
      assertThat(
              small
                  .read(section, At.now(), view -> view.index().count(Query.tag(new Tag("all"))))
                  .toCompletableFuture()
                  .join())
          .isEqualTo(5000);
    }
  }

  @Test
  void aStatementPastTheTimeBudgetIsCancelledOnTheServer() throws SQLException {
    fill(catalog, section, 1);
    try (Catalog hasty = replica(0, Duration.ofMillis(500));
        Connection blocker = dataSource.getConnection()) {
      blocker.setAutoCommit(false);
      Sql.of("LOCK TABLE item_tag").run(blocker);
      assertThatThrownBy(() -> valueAt(hasty, section, "all"))
          .cause()
          .extracting("code")
          .isEqualTo(ErrorCode.TOO_SLOW);
      assertThat(query("SELECT query FROM pg_stat_activity WHERE wait_event_type = 'Lock'"))
          .isEmpty();
      blocker.rollback();
    }
  }

  /** Counts the rows that the server reads, which unlike a time is the same on every machine. */
  @Test
  void statisticsFromBeforeASectionWasFilledDoNotTurnProbesIntoScans() throws SQLException {
    write(storing("1", "a")).join();
    query("ANALYZE");
    SectionName filled = new SectionName("filled");
    try (Catalog uncached = replica(0, Duration.ZERO)) {
      fill(uncached, filled, 3000);
    }
    List<Key> keys = IntStream.range(0, 100).mapToObj(n -> new Key("k" + n * 30)).toList();
    long read =
        store.read(
            filled,
            snapshot -> {
              long before = rowsReadInThisTransaction();
              assertThat(snapshot.index(Deadline.NONE).orElseThrow().byKeys(keys)).hasSize(100);
              return rowsReadInThisTransaction() - before;
            });
    assertThat(read).isBetween(100L, 1000L);
  }

  private long rowsReadInThisTransaction() {
    try {
      return Long.parseLong(
          query(
                  "SELECT idx_tup_fetch + seq_tup_read FROM pg_stat_xact_user_tables WHERE relname"
                      + " = 'item'")
              .get(0));
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  @Test
  void everyKeyStartsWithTheColumnThatCitusShardsBy() throws IOException, SQLException {
    List<String> distributed =
        Pattern.compile("create_distributed_table\\('(\\w+)', '(\\w+)'")
            .matcher(Files.readString(Path.of("deploy/citus/distribute.sql")))
            .results()
            .map(found -> found.group(1) + "." + found.group(2) + " bigint")
            .toList();
    String ours =
        " JOIN pg_class t ON t.oid = %s AND t.relnamespace = 'public'::regnamespace AND t.relname"
            + " NOT LIKE 'flyway%%'";
    List<String> firstColumns =
        query(
            "SELECT DISTINCT t.relname || '.' || a.attname || ' ' || a.atttypid::regtype FROM"
                + " pg_index i"
                + ours.formatted("i.indrelid")
                + " JOIN pg_attribute a ON a.attrelid = t.oid AND a.attnum = i.indkey[0]");
    assertThat(firstColumns).containsExactlyInAnyOrderElementsOf(distributed);
    assertThat(
            query(
                "SELECT tablename FROM pg_tables WHERE schemaname = 'public' AND tablename NOT LIKE"
                    + " 'flyway%'"))
        .hasSameSizeAs(distributed);
    assertThat(
            query(
                "SELECT conname FROM pg_constraint c"
                    + ours.formatted("c.conrelid")
                    + " WHERE contype IN ('f', 'x')"))
        .isEmpty();
    assertThat(query("SELECT sequencename FROM pg_sequences")).isEmpty();
  }
}
