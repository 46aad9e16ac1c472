package io.multikey.http;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.multikey.catalog.memory.Reservation;
import io.multikey.catalog.values.LargeValues;
import io.multikey.catalog.values.Leases;
import io.multikey.catalog.values.Pieces;
import io.netty.buffer.Unpooled;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/**
 * Writes a {@link StreamedBody} as fast as the client takes it. It holds no thread or connection
 * while it waits.
 */
final class OutgoingBody {
  private final Call call;
  private final Pieces pieces;
  private final CompletableFuture<Boolean> written = new CompletableFuture<>();

  private OutgoingBody(Call call, Pieces pieces) {
    this.call = call;
    this.pieces = pieces;
  }

  /**
   * Completes on the event loop, and leaves it to the caller to end or cut the response.
   *
   * @param begin runs once the first bytes are read, so that until then a failure can have its own
   *     status
   */
  static CompletionStage<Boolean> write(Call call, StreamedBody body, Runnable begin) {
    LargeValues values = call.transfers().values();
    Reservation memory = call.transfers().downloads().reserve("this download");
    if (!memory.tryResize(body.memory())) {
      return CompletableFuture.failedFuture(values.memory().exhausted("this download"));
    }
    OutgoingBody out = new OutgoingBody(call, body.source().apply(values));
    Leases.Lease lease = values.leases().on(body.section(), body.items());
    call.then(
        out.read(),
        first -> {
          begin.run();
          out.send(first);
        },
        out.written::completeExceptionally);
    return out.written.whenComplete(
        (done, failure) -> {
          lease.close();
          memory.close();
        });
  }

  private CompletionStage<List<ByteBuffer>> read() {
    return completedFuture(pieces)
        .thenApplyAsync(Pieces::next, call.transfers().values().threads().downloads());
  }

  @SuppressWarnings("deprecation") // Vert.x 4 has no other way to send an array without copying it.
  private void send(List<ByteBuffer> part) {
    if (part.isEmpty()) {
      written.complete(true);
      return;
    }
    CompletionStage<List<ByteBuffer>> next = read();
    Vertx vertx = call.http().vertx();
    long timer =
        vertx.setTimer(
            call.transfers().downloadTimeout().toMillis(),
            unused -> written.completeExceptionally(Call.clientGone()));
    call.http()
        .response()
        .write(Buffer.buffer(Unpooled.wrappedBuffer(part.toArray(new ByteBuffer[0]))))
        .onComplete(
            sent -> {
              vertx.cancelTimer(timer);
              if (sent.failed() || call.http().response().closed()) {
                written.completeExceptionally(Call.clientGone());
              } else if (!written.isDone()) {
                call.then(next, this::send, written::completeExceptionally);
              }
            });
  }
}
