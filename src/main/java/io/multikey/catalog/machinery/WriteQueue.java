package io.multikey.catalog.machinery;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.multikey.catalog.view.Draft;
import io.multikey.catalog.view.Rules;
import io.multikey.index.BitmapIndex;
import io.multikey.model.ErrorCode;
import io.multikey.model.Fact;
import io.multikey.model.Note;
import io.multikey.model.Refusal;
import io.multikey.model.SectionName;
import io.multikey.store.Delta;
import io.multikey.store.Store;
import io.multikey.store.Transaction;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.jboss.logging.Logger;

/**
 * The writes that wait for one section. All that are waiting when a transaction begins share it,
 * and so one sync to disk. Each is decided after the ones before it, and can be refused alone.
 */
final class WriteQueue {
  private static final Logger LOG = Logger.getLogger(WriteQueue.class);
  private static final int MAX_WAITING = 2048;

  /** PostgreSQL slows down for everybody once a transaction has more than 64 savepoints. */
  private static final int MAX_GROUP = 64;

  private static final Duration PATIENCE = Duration.ofMinutes(1);

  /**
   * What a write needs. Those without the index go alone, and their drafts show only the head and
   * the store.
   */
  enum Kind {
    ORDINARY,
    /** It does nothing but drop the section. */
    DROP,
    /** It only amends the journal, and has the rules too. */
    PRUNING
  }

  private final SectionName section;
  private final SectionEnvironment environment;
  private final SectionCache cache;

  @GuardedBy("this")
  private final Queue<Write<?>> waiting = new ArrayDeque<>();

  @GuardedBy("this")
  private boolean running;

  WriteQueue(SectionName section, SectionEnvironment environment, SectionCache cache) {
    this.section = section;
    this.environment = environment;
    this.cache = cache;
  }

  /** The work may be run more than once, so it must have no effect but on its draft. */
  synchronized <T> CompletionStage<T> submit(Kind kind, Note note, Function<Draft, T> work) {
    if (waiting.size() >= MAX_WAITING) {
      return CompletableFuture.failedFuture(Workers.overloaded());
    }
    if (!running) {
      environment.workers().writes.execute(this::runGroup);
      running = true;
    }
    Write<T> write = new Write<>(kind, note, work);
    waiting.add(write);
    return write.answer;
  }

  private void runGroup() {
    List<Write<?>> group = nextGroup();
    if (group.isEmpty()) {
      return;
    }
    commit(group);
    if (environment.store().reach() != Store.Reach.MEMORY) {
      BatchingDelay.WRITES.after(group.size());
    }
    // To the back of the queue, so that busy sections cannot keep all threads to themselves.
    Workers.chore(
        "going on with the writes to " + section,
        () -> environment.workers().writes.execute(this::runGroup));
  }

  private synchronized List<Write<?>> nextGroup() {
    List<Write<?>> group = new ArrayList<>();

    while (group.size() < MAX_GROUP
        && !waiting.isEmpty()
        && (group.isEmpty()
            || (group.get(0).kind == Kind.ORDINARY && waiting.element().kind == Kind.ORDINARY))) {
      group.add(waiting.remove());
    }
    running = !group.isEmpty();
    return group;
  }

  private void commit(List<Write<?>> group) {
    try (StagingMemory memory = new StagingMemory(section, environment)) {
      if (!environment.replicated() && group.get(0).kind == Kind.ORDINARY) {
        // Outside the transaction, which on SQLite would hold up the other sections meanwhile.
        cache.current().toCompletableFuture().join();
      }
      environment.store().write(section, transaction -> decide(group, transaction, memory)).run();
    } catch (RuntimeException | Error e) {
      fail(group, Refusal.unwrapped(e));
      return;
    } finally {
      cache.expect(null);
    }
    tidy();
    group.forEach(Write::acknowledge);
  }

  private void tidy() {
    Workers.chore("tidying the index of " + section, cache::tidy);
  }

  /** Returns what is left to do once the commit has succeeded. */
  private Runnable decide(List<Write<?>> group, Transaction transaction, StagingMemory memory) {
    Kind kind = group.get(0).kind;
    boolean blind = kind == Kind.DROP && !environment.replicated();
    SectionState state = blind || kind == Kind.PRUNING ? null : cache.atWrite(transaction);
    Rules rules =
        state != null
            ? state.rules()
            : blind
                ? Rules.NONE
                : kind == Kind.PRUNING ? cache.rulesAt(transaction) : cache.rulesOf(transaction);
    Staging staging =
        new Staging(
            section,
            environment,
            transaction,
            rules,
            state != null ? state.index() : blind ? BitmapIndex.empty() : null,
            memory);
    Instant now = environment.options().clock().instant().truncatedTo(ChronoUnit.MILLIS);
    for (Write<?> write : group) {
      write.decide(
          new Draft(section, StagedWrite.next(section, staging, environment, now, write.note)),
          staging);
    }
    Delta last = staging.commit(environment.options().lease());
    if (last == null) {
      return () -> {};
    }
    BitmapIndex index = staging.bitmaps();
    cache.expect(index == null ? null : new SectionState(staging.head(), staging.rules(), index));
    return () -> {
      environment.values().update(section, last);
      environment.countResident();
      cache.committed(staging.head(), staging.rules(), state != null && index == null);
    };
  }

  private void fail(List<Write<?>> group, Throwable failure) {
    boolean ofOne = failure instanceof Refusal own && own.fact(Fact.OF_ONE_WRITE).isPresent();
    // If the index is missing, each write alone would try to load it again.
    boolean foreseen =
        failure instanceof Refusal
            && !(ofOne && (environment.replicated() || cache.held() != null));
    if (ofOne) {
      tidy();
    }
    if (!environment.replicated()
        && !(failure instanceof Refusal refusal && refusal.code() != ErrorCode.OUTCOME_UNKNOWN)) {
      // Only the store knows now whether the group stands.
      cache.evict();
    }
    if (foreseen || failure instanceof Error || group.size() == 1) {
      group.forEach(write -> write.answer.completeExceptionally(failure));
    } else {
      LOG.debugf(
          "A group of %d writes to %s was rolled back; trying each alone", group.size(), section);
      group.forEach(write -> commit(List.of(write)));
    }
  }

  private static final class Write<T> {
    private final Function<Draft, T> work;
    private final Kind kind;
    private final Note note;
    private final long queuedAt = System.nanoTime();
    private final CompletableFuture<T> answer = new CompletableFuture<>();
    private Runnable acknowledgement = () -> {};

    Write(Kind kind, Note note, Function<Draft, T> work) {
      this.kind = kind;
      this.note = note;
      this.work = work;
    }

    /** Even a refusal waits for the commit, since it may rest on an earlier write of the group. */
    void decide(Draft draft, Staging staging) {
      if (System.nanoTime() - queuedAt > PATIENCE.toNanos()) {
        acknowledgement = () -> answer.completeExceptionally(Workers.overloaded());
        return;
      }
      try {
        T result =
            draft.attempt(
                () -> {
                  T done = work.apply(draft);
                  staging.requireMoved();
                  return done;
                },
                any -> true);
        acknowledgement = () -> answer.complete(result);
      } catch (Refusal e) {
        if (e.code().isOurs()) {
          throw e;
        }
        acknowledgement = () -> answer.completeExceptionally(e);
      }
    }

    void acknowledge() {
      acknowledgement.run();
    }
  }
}
