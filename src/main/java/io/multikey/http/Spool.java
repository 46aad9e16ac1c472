package io.multikey.http;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.multikey.model.ErrorCode;
import io.multikey.model.Limits;
import io.multikey.model.Refusal;
import io.multikey.transfer.read.Upload;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.file.AsyncFile;
import io.vertx.core.file.OpenOptions;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.streams.ReadStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;

/**
 * Takes a large body onto the disk, whether it is sent raw or as a file in a form. So a slow upload
 * holds no thread, and a file can be checked as a whole before any of it is imported.
 */
public final class Spool {
  private static final Duration STALL = Duration.ofMinutes(1);

  private final Vertx vertx;
  private final long maxBytes;

  public Spool(Vertx vertx, long maxBytes) {
    this.vertx = vertx;
    this.maxBytes = maxBytes;
  }

  /** Hands the file to the work, and deletes it once that is done. */
  public <T> CompletionStage<T> receive(Call call, Function<Upload, CompletionStage<T>> work) {
    HttpServerRequest request = call.http().request();
    Uploads.invite(request, maxBytes, () -> Limits.importTooLarge(maxBytes));
    request.pause();
    return onDisk(vertx.fileSystem().createTempFile("multikey-import-", null, "rw-------"))
        .thenCompose(
            path ->
                onDisk(vertx.fileSystem().open(path, new OpenOptions()))
                    .thenComposeAsync(
                        file ->
                            new Copy(file).of(call).whenComplete((done, failure) -> file.close()),
                        call)
                    .thenCompose(done -> work.apply(new Upload(Path.of(path), maxBytes)))
                    .whenComplete((result, failure) -> vertx.fileSystem().delete(path)));
  }

  private static <T> CompletionStage<T> onDisk(io.vertx.core.Future<T> operation) {
    return operation
        .recover(failure -> io.vertx.core.Future.failedFuture(noRoom(failure)))
        .toCompletionStage();
  }

  private static Refusal noRoom(Throwable cause) {
    return new Refusal(
        ErrorCode.UNAVAILABLE,
        "The upload cannot be kept in the temporary folder, which may be full",
        cause);
  }

  /** One body on its way into a file. */
  private final class Copy {
    private final AsyncFile file;
    private final CompletableFuture<Boolean> done = new CompletableFuture<>();
    private CompletionStage<?> written = completedFuture(true);
    private long size;
    private int files;

    Copy(AsyncFile file) {
      this.file = file;
    }

    CompletionStage<Boolean> of(Call call) {
      HttpServerRequest request = call.http().request();
      if (request.isEnded()) {
        return completedFuture(true);
      }
      boolean form = call.contentType().essence().equals("multipart/form-data");
      request.exceptionHandler(
          failure -> done.completeExceptionally(form ? badForm() : Call.clientGone()));
      if (form) {
        if (!call.contentType().text().contains("boundary=")) {
          throw badForm();
        }
        request
            .setExpectMultipart(true)
            .uploadHandler(upload -> take(upload, request, ++files == 1));
      } else {
        take(request, request, true);
      }
      request.endHandler(
          unused -> {
            if (form && (files != 1 || !request.formAttributes().isEmpty())) {
              done.completeExceptionally(badForm());
            }
            call.then(written, last -> done.complete(true), done::completeExceptionally);
          });
      request.resume();
      watch(call);
      return done;
    }

    /**
     * Gives up on a client that has left, even before there was a handler to hear it, or that
     * stalls.
     */
    private void watch(Call call) {
      AtomicLong seen = new AtomicLong(-1);
      long timer =
          vertx.setPeriodic(
              STALL.toMillis(),
              unused -> {
                if (seen.getAndSet(size) == size) {
                  done.completeExceptionally(
                      Refusal.badRequest(
                          "The upload stalled for " + STALL.toSeconds() + " seconds"));
                }
              });
      call.then(
          call.whileConnected(done),
          whole -> vertx.cancelTimer(timer),
          failure -> vertx.cancelTimer(timer));
    }

    private void take(ReadStream<Buffer> content, HttpServerRequest request, boolean wanted) {
      content.handler(
          chunk -> {
            size += chunk.length();
            if (size > maxBytes) {
              done.completeExceptionally(Limits.importTooLarge(maxBytes));
            }
            if (wanted && !done.isDone()) {
              write(chunk, request);
            }
          });
    }

    private void write(Buffer chunk, HttpServerRequest request) {
      // Writes may finish in any order.
      written =
          written.thenCombine(
              onDisk(
                  file.write(chunk)
                      .onFailure(failure -> done.completeExceptionally(noRoom(failure)))),
              (a, b) -> true);
      if (file.writeQueueFull()) {
        request.pause();
        file.drainHandler(unused -> request.resume());
      }
    }

    private Refusal badForm() {
      return Refusal.badRequest(
          "A multipart upload must hold one file and nothing else, as with curl -F file=@FILE."
              + " Options go in the query");
    }
  }
}
