package io.multikey.http;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.catalog.memory.MemoryBudget;
import io.multikey.catalog.values.TempFile;
import io.multikey.catalog.values.ValueWriter;
import io.multikey.model.ErrorCode;
import io.multikey.model.Limits;
import io.multikey.model.Refusal;
import io.multikey.model.Value;
import io.multikey.model.ValueLimits;
import io.multikey.transfer.json.Json;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Reads the body of a request as a value or as JSON. What it brings is given up once its work is
 * done.
 */
public final class Uploads {
  /** JSON is held as bytes, as characters and as text. */
  private static final int JSON_COPIES = 5;

  /** A tree takes more on top of that, but its number of nodes is limited. */
  private static final int TREE_COPIES = 3;

  private static final int LARGEST_TREE = 8 << 20;
  private static final int PARSED_ON_THE_EVENT_LOOP = 1 << 14;

  private Uploads() {}

  /**
   * Hands the body to the work, unparsed whatever its type. A large one has been stored by then.
   */
  public static <T> CompletionStage<T> value(
      Call call, boolean dryRun, Function<Value, CompletionStage<T>> work) {
    return call.taking(
        dryRun,
        intake -> {
          ValueWriter writer = intake.writer();
          return new ChunkedBody(
                  call, intake.limit(), intake::tooLarge, Call::clientGone, writer::write)
              .read()
              .thenCompose(
                  small -> {
                    small.ifPresent(bytes -> intake.memory().grow(bytes.size()));
                    return small.isPresent()
                        ? completedFuture(Value.of(small.get()))
                        : CompletableFuture.supplyAsync(
                            () -> withinMemory(writer::finish), threadFor(call));
                  })
              .thenCompose(work);
        });
  }

  /**
   * Hands the body to the work as JSON, whatever its type says. There is room for a value in
   * Base64.
   */
  static <T> CompletionStage<T> json(
      Call call, boolean dryRun, Function<JsonNode, CompletionStage<T>> work) {
    return call.taking(
        dryRun,
        intake -> {
          TempFile file = intake.file();
          ValueLimits limits = intake.limits();
          long allowed = Limits.asJson(limits.inMemory());
          long fitting = largestJson(call.transfers().memory());
          return new ChunkedBody(
                  call,
                  Math.min(allowed, fitting),
                  () ->
                      allowed <= fitting
                          ? limits.tooLarge("inside JSON")
                          : neverFits(fitting, limits),
                  Call::clientGone,
                  file::append)
              .read()
              .thenCompose(
                  small -> {
                    long size = small.isPresent() ? small.get().size() : file.size();
                    intake
                        .memory()
                        .grow(JSON_COPIES * size + TREE_COPIES * Math.min(size, LARGEST_TREE));
                    return completedFuture(small)
                        .thenComposeAsync(
                            body ->
                                withinMemory(
                                    () ->
                                        work.apply(
                                            Json.parse(
                                                "The body",
                                                body.orElseGet(file::readAll).array()))),
                            threadFor(call));
                  });
        });
  }

  /** The size at which a body would take the whole budget, so that trying again cannot help. */
  private static long largestJson(MemoryBudget budget) {
    return Math.max(
        budget.largest() / (JSON_COPIES + TREE_COPIES),
        (budget.largest() - (long) TREE_COPIES * LARGEST_TREE) / JSON_COPIES);
  }

  private static Refusal neverFits(long fitting, ValueLimits limits) {
    return new Refusal(
        ErrorCode.TOO_LARGE,
        limits.tooLarge("inside JSON").detail()
            + ", and this service has the memory for "
            + fitting
            + " bytes of JSON (mkstorage.memory.budget). Send a large value as bytes instead");
  }

  /** Runs a step that unpacks a body, before any write has begun. */
  public static <T> T withinMemory(Supplier<T> step) {
    try {
      return step.get();
    } catch (OutOfMemoryError e) {
      throw noMemory(e);
    }
  }

  static Refusal noMemory(OutOfMemoryError cause) {
    return new Refusal(
        ErrorCode.OVERLOADED,
        "The service has no memory for this body now; nothing was stored",
        cause);
  }

  /** Where to work on the call's body, once it is read. With a large value in it, that blocks. */
  public static Executor threadFor(Call call) {
    long size = call.http().request().bytesRead();
    if (size > Limits.CHUNK) {
      return call.transfers().values().threads().uploads();
    }
    return size > PARSED_ON_THE_EVENT_LOOP ? ForkJoinPool.commonPool() : Runnable::run;
  }
}
