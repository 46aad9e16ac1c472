package io.multikey.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.multikey.testing.Client;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerRequest;
import java.io.ByteArrayInputStream;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Injects a failure at each step of reading a body, on a real server. */
class IncomingBodyTest {
  private static final byte[] BODY = new byte[100_000];

  private final Vertx vertx = Vertx.vertx();

  @AfterEach
  void stop() {
    vertx.close();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aBodyIsWholeOnlyIfNoStepFailed(boolean chunked) {
    HttpRequest.BodyPublisher body =
        chunked
            ? HttpRequest.BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(BODY))
            : HttpRequest.BodyPublishers.ofByteArray(BODY);
    Runnable noMemory =
        () -> {
          throw new OutOfMemoryError("injected");
        };
    Runnable bug =
        () -> {
          throw new IllegalStateException("injected");
        };

    assertThat(outcome(body, -1, noMemory)).isEqualTo("100000 bytes");
    for (int at : List.of(0, 50_000, BODY.length - 1, BODY.length)) {
      assertThat(outcome(body, at, noMemory)).contains("no memory for this body");
      assertThat(outcome(body, at, bug)).isEqualTo("injected");
    }
  }

  @Test
  void aChunkThatIsLostBeforeItReachesTheSinkIsNoticed() {
    String outcome =
        serve(
            HttpRequest.BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(BODY)),
            request -> {
              CompletableFuture<String> whole =
                  new IncomingBody<String>(request, Call::clientGone)
                      .read(chunk -> {}, () -> "whole");
              request.handler(lost -> {});
              return whole;
            });

    assertThat(outcome).startsWith("Only 0 of the body's 100000 bytes");
  }

  /** The failure strikes once, at the chunk with this byte, or at the end if it is the length. */
  private String outcome(HttpRequest.BodyPublisher body, int at, Runnable failure) {
    AtomicInteger size = new AtomicInteger();
    return serve(
        body,
        request ->
            new IncomingBody<String>(request, Call::clientGone)
                .read(
                    chunk -> {
                      if (size.getAndAdd(chunk.length()) <= at && at < size.get()) {
                        failure.run();
                      }
                    },
                    () -> {
                      if (size.get() == at) {
                        failure.run();
                      }
                      return size + " bytes";
                    }));
  }

  private String serve(
      HttpRequest.BodyPublisher body, Function<HttpServerRequest, CompletableFuture<String>> read) {
    HttpServer server =
        vertx
            .createHttpServer()
            .requestHandler(
                request ->
                    read.apply(request)
                        .exceptionally(Throwable::getMessage)
                        .thenAccept(request.response()::end))
            .listen(0, "127.0.0.1")
            .toCompletionStage()
            .toCompletableFuture()
            .join();
    HttpRequest request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + server.actualPort()))
            .POST(body)
            .build();
    return Client.HTTP.sendAsync(request, HttpResponse.BodyHandlers.ofString()).join().body();
  }
}
