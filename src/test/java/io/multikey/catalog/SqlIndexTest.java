package io.multikey.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.catalog.view.Content;
import io.multikey.catalog.view.Draft;
import io.multikey.index.BitmapIndex;
import io.multikey.index.IndexEditor;
import io.multikey.index.Ranked;
import io.multikey.index.Ranking;
import io.multikey.index.TagIndex;
import io.multikey.model.Deadline;
import io.multikey.model.Item;
import io.multikey.model.Key;
import io.multikey.model.Note;
import io.multikey.model.Order;
import io.multikey.model.Query;
import io.multikey.model.Rank;
import io.multikey.model.SectionName;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import io.multikey.store.Snapshot;
import io.multikey.store.Store;
import io.multikey.store.sql.Sql;
import io.multikey.testing.Seeds;
import io.quarkus.test.common.QuarkusTestResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The SQL index against the bitmaps, on sections of many blocks. */
@QuarkusTest
@QuarkusTestResource(PostgresResource.class)
class SqlIndexTest {
  private static final List<Tag> TAGS =
      IntStream.range(0, 12).mapToObj(n -> new Tag("t" + n)).toList();

  @Inject Store store;
  @Inject DataSource dataSource;

  private final SectionName section = new SectionName("s" + UUID.randomUUID());

  /** In a section of the first format, each id below some number is a block of its own. */
  @ParameterizedTest
  @ValueSource(ints = {1, 100})
  void itAgreesWithTheBitmapsThroughWritesOfEverySize(int packedFrom) throws SQLException {
    Random random = new Random(packedFrom);
    try (Catalog catalog = new Catalog(store, WritePathContract.options(0, Duration.ZERO, 1000));
        Connection connection = dataSource.getConnection()) {
      Sql.of(
              "INSERT INTO section_head (id, name, packed_from) VALUES (?, ?, ?)",
              section.id(),
              section.text(),
              packedFrom)
          .update(connection);
      for (int size : List.of(1, 300, 2, 70, 150, 1, 5, 200)) {
        catalog
            .write(section, false, Note.NONE, draft -> change(draft, random, size))
            .toCompletableFuture()
            .join();
        store.read(section, snapshot -> compare(snapshot, random));
        assertThat(
                Sql.of("SELECT tag FROM item_tag WHERE section_id = ? AND bits = 0", section.id())
                    .list(connection, row -> row.getString(1)))
            .isEmpty();
      }
    }
  }

  private static boolean change(Draft draft, Random random, int size) {
    List<Item> items = new ArrayList<>(draft.items(draft.index().find(Query.all(), 1000)));
    Collections.shuffle(items, random);
    for (Item item : items.subList(0, size == 70 ? 0 : Math.min(items.size(), size))) {
      if (random.nextBoolean()) {
        draft.delete(item);
      } else {
        draft.update(item, Content.of(item).with(tags(random)));
      }
    }
    for (int n = 0; n < size; n++) {
      draft.create(new Key(UUID.randomUUID().toString()), Content.BLANK.with(tags(random)));
    }
    return true;
  }

  /** From a tag that nearly all have to one that few have. */
  private static TagList tags(Random random) {
    List<Tag> tags =
        new ArrayList<>(
            TAGS.stream()
                .filter(tag -> random.nextDouble() < 0.9 * Math.pow(0.7, TAGS.indexOf(tag)))
                .toList());
    Collections.shuffle(tags, random);
    return TagList.copyOf(tags);
  }

  private static boolean compare(Snapshot snapshot, Random random) {
    IndexEditor editor = BitmapIndex.empty(0).edit();
    snapshot.outlines(0, 5000).forEach(editor::put);
    TagIndex bitmaps = editor.build().search(Deadline.NONE);
    TagIndex sql = snapshot.index(Deadline.NONE).orElseThrow();
    for (int round = 0; round < 25; round++) {
      List<Set<Tag>> terms =
          Stream.generate(
                  () ->
                      Set.copyOf(
                          Stream.generate(() -> Seeds.pick(random, TAGS))
                              .limit(random.nextInt(4) == 0 ? 2 : 1)
                              .toList()))
              .limit(1 + random.nextInt(5))
              .toList();
      Query query = Query.and(terms.stream().map(Query.AnyOf::new).toList());
      long after = random.nextLong(snapshot.head().lastId() + 1);
      int limit = 1 + random.nextInt(80);
      Ranking ranking = new Ranking(terms, Query.all(), random.nextBoolean());
      Rank place =
          bitmaps.rank(ranking, Rank.TOP, limit).stream()
              .map(Ranked::rank)
              .reduce(Rank.TOP, (first, last) -> last);
      List<Function<TagIndex, Object>> questions =
          List.of(
              index -> index.find(query, Order.OLDEST, after, limit),
              index -> index.find(query, Order.NEWEST, after, limit),
              index -> index.findEach(List.of(query, Query.tag(TAGS.get(0))), limit),
              index -> index.count(query),
              index -> index.countGroups(Query.all(), Map.of(new Tag("group"), terms.get(0))),
              index -> index.rank(ranking, Rank.TOP, limit),
              index -> index.rank(ranking, place, limit));
      questions.forEach(
          question ->
              assertThat(question.apply(sql)).as("%s", query).isEqualTo(question.apply(bitmaps)));
    }
    return true;
  }
}
