package io.multikey.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.multikey.catalog.addresses.Answer;
import io.multikey.catalog.addresses.Match;
import io.multikey.catalog.addresses.Selector;
import io.multikey.catalog.changes.Feed;
import io.multikey.catalog.changes.FeedPosition;
import io.multikey.catalog.items.SubsetWrites;
import io.multikey.catalog.items.Written;
import io.multikey.catalog.machinery.Options;
import io.multikey.catalog.memory.MemoryBudget;
import io.multikey.catalog.view.Content;
import io.multikey.catalog.view.Draft;
import io.multikey.catalog.view.Precondition;
import io.multikey.index.Outline;
import io.multikey.model.At;
import io.multikey.model.Bytes;
import io.multikey.model.ContentType;
import io.multikey.model.Details;
import io.multikey.model.Entry;
import io.multikey.model.ErrorCode;
import io.multikey.model.Hit;
import io.multikey.model.Item;
import io.multikey.model.Key;
import io.multikey.model.Note;
import io.multikey.model.Query;
import io.multikey.model.Retention;
import io.multikey.model.SectionName;
import io.multikey.model.TagList;
import io.multikey.model.Value;
import io.multikey.model.ValueLimits;
import io.multikey.store.Failures;
import io.multikey.store.Records;
import io.multikey.store.SmallEntries;
import io.multikey.store.Store;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What cannot be seen over HTTP: which writes share a commit, and what happens around one. */
public abstract class WritePathContract {
  protected final SectionName section = new SectionName("s" + UUID.randomUUID());
  protected Catalog catalog;

  private final CompletableFuture<Void> released = new CompletableFuture<>();
  TroubledStore troubled;

  protected abstract Store newStore();

  protected long cacheBytes() {
    return 1 << 24;
  }

  /** SQLite has one writer for all sections. */
  protected boolean sectionsAreIndependent() {
    return true;
  }

  public static Options options(long cacheBytes, Duration queryTimeout, long revisions) {
    return new Options(
        new MemoryBudget(1 << 28),
        cacheBytes,
        queryTimeout,
        Duration.ofDays(1),
        revisions,
        new Retention("P7D", 1L << 30),
        new ValueLimits(1 << 30, 1 << 26),
        Duration.ofMinutes(1),
        Clock.systemUTC());
  }

  @BeforeEach
  void open() {
    troubled = new TroubledStore(newStore());
    catalog = new Catalog(troubled, options(cacheBytes(), Duration.ZERO, 3));
  }

  @AfterEach
  void close() {
    released.complete(null);
    catalog.close();
    troubled.close();
  }

  protected static Function<Draft, Written> storing(String value, String... tags) {
    return draft ->
        SubsetWrites.store(
            draft,
            TagList.named(tags),
            Precondition.NONE,
            before -> before.with(ContentType.TEXT, Value.of(Bytes.utf8(value))));
  }

  protected <T> CompletableFuture<Outcome<T>> write(Function<Draft, T> work) {
    return catalog
        .write(section, false, Note.NONE, work)
        .toCompletableFuture()
        .orTimeout(60, TimeUnit.SECONDS);
  }

  protected static String valueAt(Catalog catalog, SectionName section, String... tags) {
    Answer answer =
        catalog
            .lookUp(
                section,
                At.now(),
                TagList.named(tags),
                Selector.of(Match.SOLE),
                Precondition.NONE,
                Runnable::run)
            .toCompletableFuture()
            .orTimeout(60, TimeUnit.SECONDS)
            .join();
    return answer instanceof Answer.Found found
        ? found.entry().value().text()
        : answer.getClass().getSimpleName();
  }

  private String valueAt(String... tags) {
    return valueAt(catalog, section, tags);
  }

  /** Starts a write, and returns once it is decided but kept from committing. */
  private CompletableFuture<Outcome<Written>> holdUp(Function<Draft, Written> work) {
    CompletableFuture<Void> reached = new CompletableFuture<>();
    troubled.inside.set(
        () -> {
          reached.complete(null);
          released.join();
        });
    CompletableFuture<Outcome<Written>> held = write(work);
    reached.orTimeout(60, TimeUnit.SECONDS).join();
    return held;
  }

  @Test
  void waitingWritesShareOneCommitAndFailAlone() {
    holdUp(storing("0", "first"));
    CompletableFuture<Outcome<Written>> second = write(storing("1", "a", "b"));
    CompletableFuture<Outcome<Written>> refused =
        write(
            draft -> {
              storing("lost", "half").apply(draft);
              storing("lost", "a", "c").apply(draft);
              return storing("lost", "a").apply(draft);
            });
    CompletableFuture<Outcome<Written>> third = write(storing("2", "b"));
    released.complete(null);

    assertThat(second.join().version().revision()).isEqualTo(2);
    assertThat(third.join().version().revision()).isEqualTo(3);
    assertThatThrownBy(refused::join).hasMessageContaining("Several items");
    assertThat(troubled.transactions).hasValue(2);
    assertThat(List.of(valueAt("a"), valueAt("half"))).containsExactly("2", "Missing");
  }

  @Test
  void aWriteThatCrashesDoesNotTakeItsGroupAlong() {
    holdUp(storing("0", "first"));
    CompletableFuture<Outcome<Written>> innocent = write(storing("1", "a"));
    CompletableFuture<Outcome<Integer>> faulty = write(draft -> Integer.parseInt("x"));
    released.complete(null);
    assertThat(innocent.join().version().revision()).isEqualTo(2);
    assertThatThrownBy(faulty::join).hasCauseInstanceOf(NumberFormatException.class);
  }

  @Test
  void aWriteIsNeitherSeenNorAcknowledgedBeforeItsCommit() {
    write(storing("old", "a")).join();
    CompletableFuture<Outcome<Written>> held = holdUp(storing("new", "a"));
    assertThat(valueAt("a")).isEqualTo("old");
    assertThat(held).isNotDone();
    released.complete(null);
    held.join();
    assertThat(valueAt("a")).isEqualTo("new");
  }

  @Test
  void aBusySectionHoldsUpOthersOnlyWhereWritersTakeTurns() {
    holdUp(storing("0", "first"));
    CompletableFuture<Outcome<Written>> other =
        catalog
            .write(new SectionName(section + "-2"), false, Note.NONE, storing("1", "a"))
            .toCompletableFuture();
    if (!sectionsAreIndependent()) {
      released.complete(null);
    }
    assertThat(other.orTimeout(60, TimeUnit.SECONDS).join().result().created()).isTrue();
  }

  @Test
  void aValueThatIsReplacedWhileItIsFetchedIsNotMistakenForTheOldOne() {
    // A chunk that is sent before the commit leaves nothing in the cache of values.
    write(
            draft -> {
              storing("old", "a").apply(draft);
              draft.entries(draft.index().find(Query.all(), 1));
              return storing("other", "b").apply(draft);
            })
        .join();
    troubled.beforeEntries.set(
        () ->
            write(
                    draft -> {
                      SubsetWrites.remove(draft, TagList.named("a"), Precondition.NONE, false);
                      return storing("new", "a").apply(draft);
                    })
                .join());
    // Without an index in memory, one snapshot answers and no value is fetched by itself.
    assertThat(valueAt("a")).isEqualTo(cacheBytes() == 0 ? "old" : "new");
  }

  @Test
  void whatAnIndexIsLoadedFromAgreesWithWhatWasWritten() {
    List<Instant> times =
        Stream.of(
                "0001-01-01T00:00:00.001Z",
                "1582-10-10T12:00:00Z",
                "1969-12-31T23:59:59.999Z",
                "9999-12-31T23:59:59.999Z")
            .map(Instant::parse)
            .toList();
    List<Content> contents =
        List.of(
            Content.BLANK,
            Content.BLANK
                .with(TagList.named("\\x41", "{a,\"b\"}", "NULL"))
                .with(new Details("N\u00c4me", "text", "kind"))
                .expiring(times.get(3)),
            Content.BLANK
                .with(TagList.named("\u8336".repeat(200)))
                .with(new ContentType("Text/X; a=b", "gzip"), Value.of(Bytes.utf8("value"))),
            Content.BLANK.with(ContentType.TEXT, Value.of(Bytes.utf8("v".repeat(4097)))),
            Content.BLANK.with(new Details(null, "d".repeat(4097), null)));
    List<Item> written = new ArrayList<>();
    // Few items and many are written in different ways.
    for (int size : List.of(12, 40)) {
      written.addAll(
          write(
                  draft ->
                      IntStream.range(0, size)
                          .mapToObj(
                              n ->
                                  draft.create(
                                      new Key("\\x\u00e9" + size + "-" + n),
                                      contents.get(n % 5),
                                      times.get(0),
                                      times.get(n % 4)))
                          .toList())
              .join()
              .result());
    }
    troubled.read(
        section,
        snapshot -> {
          // A driver may turn from text to binary once a statement has run a few times.
          for (int round = 0; round < 8; round++) {
            assertThat(snapshot.scan(0, 100)).isEqualTo(written);
            assertThat(snapshot.outlines(0, 100))
                .isEqualTo(written.stream().map(Outline::of).toList());
            List<Entry> small = new ArrayList<>();
            assertThat(
                    snapshot.outlines(
                        0,
                        100,
                        (id, packed) ->
                            small.add(Records.unpack(packed, Hit.of(written.get((int) id - 1))))))
                .isEqualTo(snapshot.outlines(0, 100));
            assertThat(small)
                .isEqualTo(
                    snapshot.withValues(
                        written.stream()
                            .filter(
                                item ->
                                    item.size() + item.details().textBytes()
                                        <= SmallEntries.LARGEST)
                            .toList()))
                .hasSizeBetween(30, 40);
          }
          return snapshot;
        });
  }

  @Test
  void aLoadThatFailsMidwayLeavesTheStoreUsable() {
    write(
            draft ->
                IntStream.range(0, 50).mapToObj(n -> storing("v", "t" + n).apply(draft)).toList())
        .join();
    assertThatThrownBy(
            () ->
                troubled.read(
                    section,
                    snapshot ->
                        snapshot.outlines(
                            0,
                            100,
                            (id, packed) -> {
                              throw new IllegalStateException("full");
                            })))
        .hasMessageContaining("full");
    assertThat(troubled.<List<Outline>>read(section, snapshot -> snapshot.outlines(0, 100)))
        .hasSize(50);
  }

  @Test
  void aFullQueueRefusesAtOnce() {
    holdUp(storing("0", "first"));
    List<CompletableFuture<Outcome<Integer>>> writes =
        IntStream.range(0, 2100).mapToObj(n -> write(draft -> n)).toList();
    assertThat(writes.get(2099)).isCompletedExceptionally();
    assertThatThrownBy(writes.get(2099)::join)
        .cause()
        .extracting("code")
        .isEqualTo(ErrorCode.OVERLOADED);
    released.complete(null);
    assertThat(writes.get(2000).join().result()).isEqualTo(2000);
  }

  @Test
  void aCommitThatFailedOrWasNotHeardOfLeavesNoStaleCache() {
    write(storing("1", "a")).join();
    troubled.inside.set(
        () -> {
          throw Failures.unavailable(new IOException());
        });
    assertThatThrownBy(write(storing("2", "a"))::join).hasMessageContaining("nothing was changed");
    assertThat(valueAt("a")).isEqualTo("1");
    troubled.afterCommit.set(
        () -> {
          throw Failures.outcomeUnknown(new IOException());
        });
    assertThatThrownBy(write(storing("3", "a", "b"))::join)
        .hasMessageContaining("during the commit");
    assertThat(valueAt("b")).isEqualTo("3");
  }

  @Test
  void theLogIsPrunedByCountAndByAgeAndSaysSo() {
    IntStream.range(0, 5).forEach(n -> write(storing("v", "t" + n)).join());
    IntFunction<Feed> since =
        revision ->
            catalog
                .changes(section, FeedPosition.after(revision), 10, false)
                .toCompletableFuture()
                .join();
    troubled.prune(Instant.EPOCH, 3);
    assertThat(since.apply(2).events()).hasSize(3);
    assertThatThrownBy(() -> since.apply(1)).cause().extracting("code").isEqualTo(ErrorCode.GONE);
    troubled.prune(Instant.now().plusSeconds(1), 100);
    assertThatThrownBy(() -> since.apply(4)).cause().extracting("code").isEqualTo(ErrorCode.GONE);
    assertThat(since.apply(5).events()).isEmpty();
    assertThat(valueAt("t0")).isEqualTo("v");
  }
}
