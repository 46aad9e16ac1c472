package io.multikey.catalog.machinery;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.multikey.catalog.memory.Reservation;
import io.multikey.catalog.view.Rules;
import io.multikey.model.Deadline;
import io.multikey.model.Head;
import io.multikey.model.SectionName;
import io.multikey.store.Snapshot;
import io.multikey.store.Store;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Holds one section's state in memory, and keeps it current.
 *
 * <p><b>Being current.</b> If only this process writes, the state is current by construction: a
 * write is published here before it is acknowledged. If replicas share the store, a reader first
 * learns the head with a query begun after it asked, and the state follows the log up to there.
 * Where the log does not lead there, the state is dropped and loaded again, and the store's index
 * answers meanwhile.
 *
 * <p><b>Reading items.</b> The store keeps only an item's latest version, so it may have moved on
 * from a state. A reader who needs items therefore takes a snapshot first, and then the state at
 * that snapshot. If that is newer than the one held, it becomes the one held, so that no later
 * lookup sees less than this reader did.
 *
 * <p><b>Locking.</b> States are immutable, and readers take them from volatile fields with no lock.
 * The monitor orders the changes of {@code state}, which only moves forward or is dropped, and is
 * never held while the store is asked. Only a write or a load fills an empty cache: a reader's
 * snapshot may be older than the commit in doubt that emptied it.
 */
final class SectionCache {
  private static final Logger LOG = Logger.getLogger(SectionCache.class);

  /** A reader would rather use the store's index than wait for more changes than this. */
  private static final long MAX_CATCH_UP = 100_000;

  private static final int FEW_LOOKUPS = 3;
  private static final Duration YIELD = Duration.ofMillis(500);

  private record StampedRules(long stamp, Rules rules) {}

  final ValueLoader values;
  final Pasts pasts;

  /** The lookups that found no index in memory, and are under way. */
  private final AtomicInteger coldLookups = new AtomicInteger();

  private final SectionName section;
  private final SectionEnvironment environment;
  private final SharedQuery<Optional<SectionState>> freshness;
  private final StateReader reader;
  private final Reservation memory;

  /** Read freely, and written under the monitor. */
  private volatile @Nullable SectionState state;

  /** Written by the section's only writer. */
  private volatile @Nullable SectionState committing;

  /** A memo, which any thread may replace, since it says what it is valid for. */
  private volatile StampedRules rules = new StampedRules(0, Rules.NONE);

  @GuardedBy("this")
  private @Nullable CompletableFuture<Optional<SectionState>> loading;

  SectionCache(SectionName section, SectionEnvironment environment) {
    this.section = section;
    this.environment = environment;
    this.reader = new StateReader(section, environment);
    this.memory = reader.reserve();
    this.values =
        new ValueLoader(section, environment, new ReadAhead(section, environment, () -> state));
    this.pasts = new Pasts(section, environment);
    this.freshness = new SharedQuery<>(environment.workers().freshness, this::refresh);
  }

  /** The state as it is, which may be behind a replicated store. */
  @Nullable SectionState held() {
    return state;
  }

  /** A state with every write acknowledged before this call; empty if the store must answer. */
  CompletionStage<Optional<SectionState>> current() {
    SectionState held = state;
    if (environment.replicated()) {
      return held == null ? completedFuture(Optional.empty()) : freshness.ask();
    }
    return held == null ? loaded() : completedFuture(Optional.of(held));
  }

  /** Completes once there is an index to read through, here or in the store. */
  CompletionStage<?> usable() {
    return environment.replicated() ? completedFuture(true) : current();
  }

  /**
   * The state at a reader's snapshot, or null if the snapshot's index is to be used.
   *
   * @param earlier what was held before the snapshot was taken
   */
  @Nullable SectionState atSnapshot(Snapshot snapshot, @Nullable SectionState earlier) {
    SectionState known = knownAt(snapshot.head(), earlier);
    if (known == null && earlier != null) {
      known =
          environment.replicated()
              ? follow(earlier, snapshot)
              : reader.follow(earlier, snapshot, MAX_CATCH_UP);
    }
    if (known == null && snapshot.index(Deadline.NONE).isEmpty()) {
      known = reader.loadOrRefuse(snapshot);
    }
    return known == null ? null : advance(known);
  }

  /** The state at a write transaction's head, or null if the transaction's index is to be used. */
  @Nullable SectionState atWrite(Snapshot snapshot) {
    SectionState held = state;
    SectionState followed = held == null ? null : follow(held, snapshot);
    if (followed != null) {
      return followed;
    }
    boolean trivial = snapshot.head().items() == 0 && environment.options().cacheBytes() > 0;
    return trivial || snapshot.index(Deadline.NONE).isEmpty()
        ? publish(reader.loadOrRefuse(snapshot))
        : null;
  }

  /**
   * A snapshot's rules, for use with the store's index. Also starts loading what fits in memory.
   */
  Rules rulesOf(Snapshot snapshot) {
    loadInBackground(snapshot.head());
    return rulesAt(snapshot);
  }

  Rules rulesAt(Snapshot snapshot) {
    Head head = snapshot.head();
    StampedRules known = rules;
    if (known.stamp() != head.declarationsStamp()) {
      known = new StampedRules(head.declarationsStamp(), Rules.of(snapshot.declarations()));
      rules = known;
    }
    return known.rules();
  }

  /**
   * Names the state about to be committed, so that a reader who sees its head need not rebuild it.
   */
  void expect(@Nullable SectionState next) {
    committing = next;
  }

  void committed(Head head, Rules committedRules, boolean outgrown) {
    rules = new StampedRules(head.declarationsStamp(), committedRules);
    SectionState next = committing;
    if (outgrown) {
      evict();
    }
    pasts.notice(head);
    SectionState held = state;
    if (next == null && held != null && held.head().version().equals(head.version())) {
      advance(held.at(head));
    }
    // An index that was evicted during the write stays out.
    if (next != null && (state != null || !environment.replicated())) {
      publish(next);
    }
  }

  /**
   * Clears the waste that deletes, dry runs and refused writes leave in an index. One that cannot
   * be cleared within the budget leaves, and is loaded again without it.
   */
  void tidy() {
    SectionState seen = state;
    if (seen == null) {
      return;
    }
    SectionState tidied = reader.tidied(seen);
    synchronized (this) {
      SectionState held = state;
      hold(held != null && held.isAt(seen.head()) ? tidied : held);
    }
  }

  synchronized void evict() {
    SectionState held = state;
    if (held != null) {
      reader.noteSize(held.sizeInBytes(), held.head());
    }
    hold(null);
    pasts.clear();
  }

  /** Loads the index of a section with this head, as a first read would. */
  synchronized CompletionStage<?> load(Head head) {
    if (!environment.replicated()) {
      return loaded();
    }
    loadInBackground(head);
    return endOfLoad();
  }

  /**
   * Runs a lookup that found no index here. A crowd of them in the store's index would take the
   * processors from the load that is to end their being slow. So they first wait for it a while.
   */
  <T> CompletionStage<T> yielding(Executor caller, Supplier<CompletionStage<T>> lookup) {
    CompletionStage<?> turn =
        coldLookups.incrementAndGet() > FEW_LOOKUPS && isLoading()
            ? endOfLoad()
                .completeOnTimeout(true, YIELD.toMillis(), TimeUnit.MILLISECONDS)
                .thenApplyAsync(any -> true, caller)
            : completedFuture(true);
    return turn.thenCompose(any -> lookup.get())
        .whenComplete((result, failure) -> coldLookups.decrementAndGet());
  }

  /** Complete unless the index is being loaded. */
  private synchronized CompletableFuture<Boolean> endOfLoad() {
    return loading == null ? completedFuture(true) : loading.handle((done, failure) -> true);
  }

  synchronized boolean isLoading() {
    return loading != null && !loading.isDone();
  }

  void close() {
    reader.close();
  }

  private Optional<SectionState> refresh() {
    SectionState before = state;
    if (before == null) {
      return Optional.empty();
    }
    SectionState known = knownAt(environment.store().head(section), before);
    SectionState now = state;
    if (known != null || now == null) {
      return Optional.ofNullable(known).map(this::advance);
    }
    return environment
        .store()
        .read(section, snapshot -> Optional.ofNullable(follow(now, snapshot)));
  }

  /** A local write may have committed since the earlier state, or be about to hear that it has. */
  private @Nullable SectionState knownAt(Head head, @Nullable SectionState earlier) {
    return Stream.of(earlier, committing, state)
        .filter(known -> known != null && known.isAt(head))
        .findFirst()
        .orElse(null);
  }

  /** The held state must have been read before the snapshot was taken. */
  private @Nullable SectionState follow(SectionState held, Snapshot snapshot) {
    SectionState followed = reader.follow(held, snapshot, MAX_CATCH_UP);
    if (followed != null) {
      advance(followed);
      if (followed.index().isWasteful()) {
        tidy();
      }
      return followed;
    }
    LOG.infof(
        "Dropping the index of %s: the log does not lead from revision %d to %d, or is too long to"
            + " follow",
        section, held.head().revision(), snapshot.head().revision());
    evict();
    return null;
  }

  private synchronized SectionState advance(SectionState next) {
    return state == null ? next : publish(next);
  }

  private synchronized SectionState publish(SectionState next) {
    SectionState held = state;
    if (held == null || held.head().isBefore(next.head())) {
      hold(next);
      pasts.notice(next.head());
    }
    return next;
  }

  /** The state is in memory already, so this only counts it, and makes no other section leave. */
  @GuardedBy("this")
  private void hold(@Nullable SectionState next) {
    state = next;
    memory.force(next == null ? 0 : next.sizeInBytes());
  }

  private synchronized CompletionStage<Optional<SectionState>> loaded() {
    SectionState held = state;
    if (held != null) {
      return completedFuture(Optional.of(held));
    }
    if (loading == null || !isLoading()) {
      loading =
          environment
              .workers()
              .read(
                  () ->
                      Optional.of(
                          publish(environment.store().read(section, reader::loadOrRefuse))));
    }
    // Not the future itself, which would keep that first state alive for as long as the section.
    CompletableFuture<Optional<SectionState>> result = loading;
    return result.whenComplete((done, failure) -> finishLoading());
  }

  private synchronized void finishLoading() {
    loading = isLoading() ? loading : null;
  }

  private synchronized void loadInBackground(Head head) {
    if (state != null
        || isLoading()
        || reader.expectedBytes(head) >= environment.room().getAsLong()) {
      return;
    }
    loading =
        CompletableFuture.supplyAsync(
            () -> {
              Workers.chore("loading the index of " + section, this::loadAndCatchUp);
              return Optional.empty();
            },
            environment.workers().loads);
  }

  private void loadAndCatchUp() {
    Store store = environment.store();
    store
        .read(
            section,
            snapshot -> Optional.ofNullable(reader.load(snapshot, environment.room().getAsLong())))
        .flatMap(
            loaded ->
                store.read(
                    section,
                    snapshot ->
                        Optional.ofNullable(reader.follow(loaded, snapshot, Long.MAX_VALUE))))
        .ifPresent(this::publish);
  }
}
