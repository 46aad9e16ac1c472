package io.multikey.http;

import io.multikey.catalog.Catalog;
import io.multikey.model.At;
import io.multikey.model.Limits;
import io.multikey.model.Version;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Asks again whenever the section changes, for as long as the parameter {@code wait} allows. */
public final class LongPoll<T> {
  private static final int MAX_SECONDS = 3600;

  private final Call call;
  private final Catalog catalog;
  private final Supplier<CompletionStage<T>> ask;
  private final Function<T, Version> versionOf;
  private final Predicate<T> enough;
  private final long untilNanos;
  private final CompletableFuture<T> result = new CompletableFuture<>();

  private LongPoll(
      Call call,
      Catalog catalog,
      Supplier<CompletionStage<T>> ask,
      Function<T, Version> versionOf,
      Predicate<T> enough,
      int seconds) {
    this.call = call;
    this.catalog = catalog;
    this.ask = ask;
    this.versionOf = versionOf;
    this.enough = enough;
    this.untilNanos = System.nanoTime() + TimeUnit.SECONDS.toNanos(seconds);
  }

  /** The first answer that is enough, or else the one that stands when the time is up. */
  public static <T> CompletionStage<T> until(
      Call call,
      Catalog catalog,
      int seconds,
      Supplier<CompletionStage<T>> ask,
      Function<T, Version> versionOf,
      Predicate<T> enough) {

    if (seconds == 0) {
      return ask.get();
    }
    Limits.check("wait", seconds, "seconds", MAX_SECONDS);
    LongPoll<T> poll = new LongPoll<>(call, catalog, ask, versionOf, enough, seconds);
    poll.round();
    return poll.result;
  }

  /**
   * As {@link #until}, for as long as the call's own parameter says. A state of the past is not
   * asked for again.
   */
  public static <T> CompletionStage<T> untilAnother(
      Call call,
      Catalog catalog,
      At at,
      Supplier<CompletionStage<T>> ask,
      Function<T, Version> versionOf,
      Predicate<T> enough) {
    String wait = call.parameters().text("wait");
    return until(
        call,
        catalog,
        wait == null ? 0 : Parameters.number("wait", wait),
        ask,
        at.isNow() ? versionOf : any -> Version.TIMELESS,
        enough);
  }

  /** Rounds start each other rather than nest, so a long wait on a busy section holds no chain. */
  private void round() {
    call.then(ask.get(), this::consider, result::completeExceptionally);
  }

  private void consider(T answer) {
    call.access().requireRead(call.section());
    long left = untilNanos - System.nanoTime();
    if (enough.test(answer) || left <= 0) {
      result.complete(answer);
      return;
    }
    call.then(
        call.whileConnected(
            catalog.awaitChange(call.section(), versionOf.apply(answer), Duration.ofNanos(left))),
        changed -> {
          if (changed) {
            round();
          } else {
            result.complete(answer);
          }
        },
        result::completeExceptionally);
  }
}
