package io.multikey.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.multikey.catalog.addresses.Answer;
import io.multikey.catalog.addresses.Match;
import io.multikey.catalog.addresses.Selector;
import io.multikey.catalog.memory.Reservation;
import io.multikey.catalog.view.Content;
import io.multikey.catalog.view.Draft;
import io.multikey.catalog.view.Precondition;
import io.multikey.model.At;
import io.multikey.model.Item;
import io.multikey.model.Key;
import io.multikey.model.Note;
import io.multikey.model.TagList;
import io.multikey.store.SmallEntries;
import io.multikey.store.Store;
import io.multikey.store.jdbc.JdbcStore;
import io.multikey.store.jdbc.SqliteDialect;
import io.multikey.store.sql.Sql;
import io.multikey.testing.Scratch;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SqliteWritePathTest extends WritePathContract {
  private final SqliteDialect dialect =
      new SqliteDialect("jdbc:sqlite:" + Scratch.folder().resolve("test.db"));

  @Override
  protected Store newStore() {
    return JdbcStore.open(dialect);
  }

  @Override
  protected boolean sectionsAreIndependent() {
    return false;
  }

  @Test
  void commitsGoToAWriteAheadLogThatIsFullySynced() throws SQLException {
    try (Connection connection = dialect.connect()) {
      assertThat(Sql.of("PRAGMA journal_mode").first(connection, row -> row.getString(1)))
          .contains("wal");
      assertThat(Sql.of("PRAGMA synchronous").first(connection, row -> row.getInt(1))).contains(2);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aWastefulIndexIsCopiedIfThereIsRoomAndLeavesOtherwise(boolean room) {
    write(draft -> creating(draft, 0, 1000)).join();
    long clean = catalog.usage().indexBytes();
    try (Reservation other = catalog.values().memory().reserve("other work")) {
      troubled.afterCommit.set(() -> other.force(room ? 0 : 1 << 30));
      catalog
          .write(section, true, Note.NONE, draft -> creating(draft, 1000, 20_000))
          .toCompletableFuture()
          .join();
      assertThat(catalog.usage().indexBytes()).isCloseTo(room ? clean : 0, withinPercentage(5));
    }
    assertThat(List.of(valueAt(catalog, section, "t999"), valueAt(catalog, section, "t1000")))
        .containsExactly("", "Missing");
  }

  private static List<Item> creating(Draft draft, int from, int to) {
    return IntStream.range(from, to)
        .mapToObj(n -> draft.create(new Key("k" + n), Content.BLANK.with(TagList.named("t" + n))))
        .toList();
  }

  @Test
  void lookupsThatMissTheCacheTogetherShareQueries() {
    // Smaller values would come with the index.
    String filler = "v".repeat(SmallEntries.LARGEST);
    IntStream.range(0, 400)
        .mapToObj(n -> write(storing(filler + n, "t" + n)))
        .toList()
        .forEach(CompletableFuture::join);
    try (Catalog cold = new Catalog(troubled, options(cacheBytes(), Duration.ZERO, 3))) {
      assertThat(valueAt(cold, section, "none")).isEqualTo("Missing");
      // With every worker held up, the lookups are sure to meet.
      CompletableFuture<Void> asked = new CompletableFuture<>();
      IntStream.range(0, 100).forEach(n -> cold.query(section, At.now(), unused -> asked.join()));
      troubled.entryQueries.set(0);
      List<CompletionStage<Answer>> answers =
          IntStream.range(0, 400)
              .mapToObj(
                  n ->
                      cold.lookUp(
                          section,
                          At.now(),
                          TagList.named("t" + n),
                          Selector.of(Match.SOLE),
                          Precondition.NONE,
                          Runnable::run))
              .toList();
      asked.complete(null);
      for (int n = 0; n < 400; n++) {
        assertThat(
                ((Answer.Found) answers.get(n).toCompletableFuture().join()).entry().value().text())
            .isEqualTo(filler + n);
      }
      assertThat(troubled.entryQueries).hasValueBetween(1, 100);
    }
  }
}
