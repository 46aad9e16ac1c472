package io.multikey.http.raw;

import io.multikey.catalog.Catalog;
import io.multikey.catalog.changes.Feed;
import io.multikey.catalog.changes.FeedPosition;
import io.multikey.http.Call;
import io.multikey.http.Problems;
import io.multikey.http.schema.ChangeEvent;
import io.multikey.transfer.json.Json;
import io.multikey.transfer.json.JsonParts;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerResponse;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The change feed as server-sent events. The next page is read only when the last has been written
 * to the socket, so a slow client costs one page of memory, and a waiting one no thread.
 */
final class EventStream {
  static final String MEDIA_TYPE = "text/event-stream";

  /** Keeps proxies from closing a quiet stream, and shows when the client has gone. */
  private static final Duration HEARTBEAT = Duration.ofSeconds(15);

  private final Call call;
  private final Catalog catalog;
  private final Function<FeedPosition, CompletionStage<Feed>> read;
  private final HttpServerResponse response;
  private volatile boolean begun;
  private final CompletableFuture<Void> ended = new CompletableFuture<>();

  EventStream(Call call, Catalog catalog, Function<FeedPosition, CompletionStage<Feed>> read) {
    this.call = call;
    this.catalog = catalog;
    this.read = read;
    this.response = call.http().response();
  }

  /** Completes, with nothing, once the stream has ended. */
  <T> CompletionStage<@Nullable T> from(FeedPosition position) {
    next(position);
    return ended.thenApply(unused -> null);
  }

  private void next(FeedPosition position) {
    if (catalog.isStopping() && response.headWritten()) {
      end();
    } else {
      call.then(
          read.apply(position).thenApply(feed -> Map.entry(feed, events(feed))),
          page -> send(page.getKey(), page.getValue()),
          this::fail);
    }
  }

  private JsonParts events(Feed feed) {
    JsonParts text = new JsonParts();
    if (feed.events().isEmpty()) {
      // A heartbeat names the revision, which unlike a change's id still resumes once it is pruned.
      text.text(begun ? "id: " + feed.next() + "\n\n" : ":\n\n");
    }
    for (Feed.Event event : feed.events()) {
      text.text("id: " + event.id() + "\ndata: ")
          .json(ChangeEvent.of(call.section(), event))
          .text("\n\n");
    }
    return text;
  }

  private void send(Feed feed, JsonParts events) {
    call.access().requireRead(call.section());
    if (!begun) {
      begun = true;
      call.beginLiveStream(MEDIA_TYPE);
    }
    if (call.method().equals("HEAD")) {
      end();
      return;
    }
    call.then(
        call.write(events),
        written -> goOn(feed),
        brokenOff -> {
          call.cut();
          ended.complete(null);
        });
  }

  private void goOn(Feed feed) {
    if (feed.hasMore()) {
      next(feed.next());
    } else {
      call.then(
          call.whileConnected(catalog.awaitChange(call.section(), feed.version(), HEARTBEAT)),
          changed -> next(feed.next()),
          this::fail);
    }
  }

  /** A client that reconnects gets the same problem as a status, if it still holds. */
  private void fail(Throwable failure) {
    if (response.headWritten()) {
      byte[] problem = Json.toBytes(Problems.body(call, Problems.classify(call, failure)));
      response.write(
          Buffer.buffer("event: problem\ndata: ").appendBytes(problem).appendString("\n\n"));
      end();
    } else {
      call.fail(failure);
      ended.complete(null);
    }
  }

  private void end() {
    response.end();
    ended.complete(null);
  }
}
