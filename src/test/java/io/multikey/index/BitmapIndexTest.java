package io.multikey.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.multikey.model.Change;
import io.multikey.model.ContentType;
import io.multikey.model.Deadline;
import io.multikey.model.Details;
import io.multikey.model.Hit;
import io.multikey.model.Item;
import io.multikey.model.Key;
import io.multikey.model.Order;
import io.multikey.model.Query;
import io.multikey.model.Tag;
import io.multikey.model.TagList;
import io.multikey.model.Value;
import io.multikey.model.Version;
import io.multikey.testing.Seeds;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/**
 * The kit covers the rules on small sections. This reaches dense bitmaps, several blocks and
 * compaction.
 */
class BitmapIndexTest {
  private static final List<Tag> TAGS =
      TagList.named("half", "third", "run", "rare1", "rare2", "rare3");

  private long lastId;

  private Item item(long id, Random random) {
    List<Tag> tags = new ArrayList<>();
    double[] odds = {0.5, 0.3, id / 9000 % 2 == 0 ? 1 : 0, 0.02, 0.002, 0.0002};
    IntStream.range(0, odds.length)
        .filter(i -> random.nextDouble() < odds[i])
        .forEach(i -> tags.add(TAGS.get(i)));
    Collections.shuffle(tags, random);
    Details details = new Details(null, null, id % 5 == 0 ? "fifth" : null);
    return new Item(
        id,
        new Key("k" + id),
        TagList.copyOf(tags),
        details,
        ContentType.BYTES,
        Value.EMPTY.ref(),
        new Version(1, random.nextLong()),
        Instant.EPOCH,
        Instant.EPOCH,
        null);
  }

  private BitmapIndex edit(
      BitmapIndex index,
      SortedMap<Long, Item> items,
      Random random,
      int added,
      double deleted,
      double replaced) {
    List<Change> changes = new ArrayList<>();
    for (Item old : List.copyOf(items.values())) {
      if (random.nextDouble() < deleted) {
        changes.add(new Change.Delete(old.id(), items.remove(old.id()).key()));
      } else if (random.nextDouble() < replaced) {
        changes.add(new Change.Put(items.compute(old.id(), (id, before) -> item(id, random))));
      }
    }
    for (int i = 0; i < added; i++) {
      changes.add(new Change.Put(items.computeIfAbsent(++lastId, id -> item(id, random))));
    }
    return cleared(index.apply(changes));
  }

  private static void assertHolds(BitmapIndex bitmaps, SortedMap<Long, Item> items, Random random) {
    TagIndex index = bitmaps.search(Deadline.NONE);
    for (int round = 0; round < 6; round++) {
      Tag a = Seeds.pick(random, TAGS);
      Tag b = Seeds.pick(random, TAGS);
      Set<Tag> some = Set.copyOf(List.of(a, b, TAGS.get(0)));
      assertMatches(
          index,
          items,
          Query.and(Query.tag(a), Query.tag(b)),
          item -> item.tags().contains(a) && item.tags().contains(b),
          random);
      assertMatches(
          index,
          items,
          Query.or(List.of(Query.tag(a), new Query.Not(Query.tag(b)))),
          item -> item.tags().contains(a) || !item.tags().contains(b),
          random);
      assertMatches(
          index, items, new Query.Within(some), item -> some.containsAll(item.tags()), random);
    }
    assertMatches(
        index,
        items,
        new Query.Prefix("rare"),
        item -> item.tags().names().toString().contains("rare"),
        random);
    assertMatches(index, items, new Query.HasType("fifth"), item -> item.id() % 5 == 0, random);
    Map<Tag, Long> counts = new HashMap<>();
    index.countTags(Query.all(), "", counts::put);
    assertThat(counts)
        .isEqualTo(
            items.values().stream()
                .flatMap(item -> item.tags().stream())
                .collect(Collectors.groupingBy(tag -> tag, Collectors.counting())));
    assertThat(index.tagCount()).isEqualTo(counts.size());
    List<Key> keys =
        LongStream.rangeClosed(1, items.lastKey() + 50).mapToObj(id -> new Key("k" + id)).toList();
    assertThat(
            Set.copyOf(index.byKeys(keys).values())
                .equals(items.values().stream().map(Hit::of).collect(Collectors.toSet())))
        .isTrue();
  }

  private static void assertMatches(
      TagIndex index,
      SortedMap<Long, Item> items,
      Query query,
      Predicate<Item> test,
      Random random) {
    List<Item> expected = items.values().stream().filter(test).toList();
    long id = 1 + random.nextInt(items.lastKey().intValue());
    assertThat(index.count(query)).as("%s", query).isEqualTo(expected.size());
    assertThat(
            index.find(query, items.size()).stream()
                .map(Hit::id)
                .toList()
                .equals(expected.stream().map(Item::id).toList()))
        .as("%s", query)
        .isTrue();
    assertThat(index.find(query, 3)).isEqualTo(expected.stream().limit(3).map(Hit::of).toList());
    assertThat(index.find(query, Order.OLDEST, id, 3))
        .isEqualTo(expected.stream().filter(item -> item.id() > id).limit(3).map(Hit::of).toList());
    assertThat(index.find(query, Order.NEWEST, id, 1))
        .isEqualTo(
            expected.stream()
                .filter(item -> item.id() < id)
                .reduce((x, y) -> y)
                .map(Hit::of)
                .stream()
                .toList());
  }

  @Test
  void deletedItemsComeBackInTheirOldPlacesWithOrWithoutTheirOrdinals() {
    Seeds.each(
        1,
        random -> {
          lastId = 0;
          SortedMap<Long, Item> items = new TreeMap<>();
          BitmapIndex index = edit(BitmapIndex.empty(), items, random, 20_000, 0, 0);
          for (double deleted : List.of(0.01, 0.9)) {
            List<Item> all = new ArrayList<>(items.values());
            BitmapIndex fewer = edit(index, items, random, 5, deleted, 0);
            SortedMap<Long, Item> fewerItems = new TreeMap<>(items);
            all.removeIf(item -> items.containsKey(item.id()));
            assertThat(fewer.bytesToReopen(all.get(0).id()) > 0).isEqualTo(deleted > 0.5);
            Collections.shuffle(all, random);
            index = fewer;
            for (List<Item> half :
                List.of(all.subList(0, all.size() / 2), all.subList(all.size() / 2, all.size()))) {
              half.forEach(item -> items.put(item.id(), item));
              index = index.apply(half.stream().<Change>map(Change.Put::new).toList());
              assertHolds(index, items, random);
            }
            assertHolds(fewer, fewerItems, random);
          }
        });
  }

  @Test
  void everyVersionKeepsItsAnswersWhateverIsBuiltOnIt() {
    Seeds.each(
        1,
        random -> {
          lastId = 0;
          SortedMap<Long, Item> items = new TreeMap<>();
          BitmapIndex first = edit(BitmapIndex.empty(), items, random, 140_000, 0, 0);
          SortedMap<Long, Item> firstItems = new TreeMap<>(items);
          assertHolds(first, firstItems, random);

          // A copy that is thrown away, as after a refusal, uses the same ordinals as the next.
          edit(first, new TreeMap<>(items), random, 30, 0.0001, 0.0001);
          BitmapIndex second = edit(first, items, random, 1, 0, 0);
          assertHolds(second, items, random);
          second = edit(second, items, random, 500, 0.001, 0.01);
          assertHolds(second, items, random);

          BitmapIndex compacted = edit(second, items, random, 100, 0.8, 0);
          assertThat(compacted.totals.ordinals()).isEqualTo(items.size());
          assertHolds(edit(compacted, items, random, 10, 0.01, 0.01), items, random);
          assertHolds(first, firstItems, random);
        });
  }

  @Test
  void versionsThatAppendToOneRareTagDoNotSeeEachOther() {
    BitmapIndex base = BitmapIndex.empty().apply(List.of(put(1, "rare", "old")));
    BitmapIndex left = base.apply(List.of(put(2, "rare", "left")));
    BitmapIndex right = base.apply(List.of(put(2, "other"), put(3, "rare", "right")));
    BitmapIndex shorter = left.apply(List.of(new Change.Delete(1, new Key("k1")), put(3, "rare")));

    assertThat(ids(base, "rare")).containsExactly(1L);
    assertThat(ids(left, "rare")).containsExactly(1L, 2L);
    assertThat(ids(left, "rare", "left")).containsExactly(2L);
    assertThat(ids(right, "rare")).containsExactly(1L, 3L);
    assertThat(ids(right, "rare", "right")).containsExactly(3L);
    assertThat(ids(shorter, "rare")).containsExactly(2L, 3L);
  }

  private static Change put(long id, String... tags) {
    return new Change.Put(
        new Item(
            id,
            new Key("k" + id),
            TagList.named(tags),
            Details.NONE,
            ContentType.BYTES,
            Value.EMPTY.ref(),
            Version.NONE,
            Instant.EPOCH,
            Instant.EPOCH,
            null));
  }

  private static BitmapIndex cleared(BitmapIndex index) {
    return index.isWasteful() ? index.compacted() : index;
  }

  private static List<Long> ids(BitmapIndex index, String... tags) {
    Query query = Query.and(TagList.named(tags).stream().map(Query::tag).toList());
    return index.search(Deadline.NONE).find(query, 10).stream().map(Hit::id).toList();
  }

  @Test
  void tagsThatComeAndGoDoNotPileUp() {
    BitmapIndex index = BitmapIndex.empty();
    for (int i = 0; i < 20_000; i++) {
      index = cleared(index.apply(List.of(put(1, "t" + i))));
    }
    assertThat(index.vocabulary.size()).isLessThan(5000);
    assertThat(index.search(Deadline.NONE).tags("", 10)).containsExactly(new Tag("t19999"));
  }

  @Test
  void tidyingClearsWhatDiscardedCopiesLeftBehind() {
    BitmapIndex index = BitmapIndex.empty();
    for (int i = 0; i < 6000; i++) {
      index.apply(List.of(put(1, "t" + i)));
    }
    assertThat(index.keys.isWorn()).isTrue();
    assertThat(index.tidied().keys.isWorn()).isFalse();
    assertThat(cleared(index).sizeInBytes()).isLessThan(index.sizeInBytes() / 100);
  }

  @Test
  void aQueryPastItsDeadlineIsRefused() {
    TagIndex index =
        edit(BitmapIndex.empty(), new TreeMap<>(), new Random(1), 10, 0, 0)
            .search(Deadline.after(Duration.ofNanos(1)));
    assertThatThrownBy(() -> index.count(new Query.Prefix("r")))
        .hasMessageContaining("time budget");
  }
}
