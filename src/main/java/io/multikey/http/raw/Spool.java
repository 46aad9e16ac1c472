package io.multikey.http.raw;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.multikey.http.Call;
import io.multikey.http.IncomingBody;
import io.multikey.model.ErrorCode;
import io.multikey.model.Limits;
import io.multikey.model.Refusal;
import io.multikey.transfer.read.Upload;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.file.AsyncFile;
import io.vertx.core.file.OpenOptions;
import io.vertx.core.http.HttpServerFileUpload;
import io.vertx.core.http.HttpServerRequest;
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
    IncomingBody.invite(request, maxBytes, () -> Limits.importTooLarge(maxBytes));
    request.pause();
    return onDisk(vertx.fileSystem().createTempFile("multikey-import-", null, "rw-------"))
        .thenCompose(
            path ->
                onDisk(vertx.fileSystem().open(path, new OpenOptions()))
                    .thenComposeAsync(
                        file ->
                            completedFuture(new Copy(call, file))
                                .thenCompose(Copy::run)
                                .whenComplete((done, failure) -> file.close()),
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
    private final Call call;
    private final HttpServerRequest request;
    private final AsyncFile file;
    private final boolean form;
    private final IncomingBody<CompletionStage<?>> body;
    private CompletionStage<?> written = completedFuture(true);
    private long size;
    private int files;
    private boolean fileEnded;

    Copy(Call call, AsyncFile file) {
      this.call = call;
      this.request = call.http().request();
      this.file = file;
      this.form = call.contentType().essence().equals("multipart/form-data");
      this.body = new IncomingBody<>(request, form ? this::badForm : Call::clientGone);
    }

    CompletionStage<?> run() {
      if (form) {
        if (!call.contentType().text().contains("boundary=") || request.isEnded()) {
          throw badForm();
        }
        request.setExpectMultipart(true).uploadHandler(this::takeFile);
      }
      CompletableFuture<CompletionStage<?>> received =
          body.read(form ? chunk -> {} : this::write, this::end);
      watch(received);
      return received.thenCompose(writes -> writes);
    }

    private void takeFile(HttpServerFileUpload upload) {
      if (++files > 1) {
        body.fail(badForm());
      }
      upload.handler(chunk -> body.attempt(() -> write(chunk)));
      upload.endHandler(unused -> fileEnded = true);
    }

    private CompletionStage<?> end() {
      if (form && (files != 1 || !request.formAttributes().isEmpty())) {
        throw badForm();
      }
      if (form && !fileEnded) {
        throw Refusal.badRequest("The multipart upload is cut off: no boundary follows its file");
      }
      return written;
    }

    /**
     * Gives up on a client that has left, even before there was a handler to hear it, or that
     * stalls.
     */
    private void watch(CompletableFuture<?> received) {
      AtomicLong seen = new AtomicLong(-1);
      long timer =
          vertx.setPeriodic(
              STALL.toMillis(),
              unused -> {
                if (seen.getAndSet(size) == size) {
                  body.fail(
                      Refusal.badRequest(
                          "The upload stalled for " + STALL.toSeconds() + " seconds"));
                }
              });
      call.then(
          call.whileConnected(received),
          whole -> vertx.cancelTimer(timer),
          failure -> vertx.cancelTimer(timer));
    }

    private void write(Buffer chunk) {
      size += chunk.length();
      if (size > maxBytes) {
        throw Limits.importTooLarge(maxBytes);
      }
      // Writes may finish in any order.
      written =
          written.thenCombine(
              onDisk(file.write(chunk).onFailure(failure -> body.fail(noRoom(failure)))),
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
