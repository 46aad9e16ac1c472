package io.multikey.testing;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;

/** Passes a service's requests on to a real ClickHouse, and can break off the next commit. */
public final class Relay implements AutoCloseable {
  private final HttpServer listener;
  private final String target;
  private final AtomicReference<Consumer<Runnable>> nextCommit = new AtomicReference<>();
  private volatile boolean down;
  private volatile String failing;

  public Relay(ClickHouse server) throws IOException {
    target = server.address();
    listener = HttpServer.create(new InetSocketAddress("127.0.0.1", Scratch.port()), 0);
    listener.createContext("/", this::pass);
    listener.start();
  }

  public String address() {
    return "http://127.0.0.1:" + listener.getAddress().getPort();
  }

  /** The next commit gets no answer. The test is given its delivery, to run when it likes. */
  public void breakNextCommit(Consumer<Runnable> delivery) {
    nextCommit.set(delivery);
  }

  /**
   * Answers each statement that has this text with the server's error for a lack of memory; null
   * ends it.
   */
  public void failWhatHas(String text) {
    failing = text;
  }

  /** While the relay is down, it hangs up on every request. */
  public void setDown(boolean isDown) {
    down = isDown;
  }

  @Override
  public void close() {
    listener.stop(0);
  }

  private void pass(HttpExchange exchange) throws IOException {
    try (exchange) {
      String path = exchange.getRequestURI().toString();
      byte[] body = exchange.getRequestBody().readAllBytes();
      Client server =
          new Client(target)
              .with("Authorization", exchange.getRequestHeaders().getFirst("Authorization"));
      Consumer<Runnable> broken = path.contains("Native") ? nextCommit.getAndSet(null) : null;
      if (broken != null) {
        broken.accept(() -> server.post(path, body).is(200));
      } else if (failing != null
          && (path + new String(body, StandardCharsets.ISO_8859_1)).contains(failing)) {
        exchange.sendResponseHeaders(500, 0);
        exchange
            .getResponseBody()
            .write("Code: 241, Memory limit exceeded".getBytes(StandardCharsets.UTF_8));
      } else if (!down) {
        Answered answer = server.post(path, body);
        exchange.sendResponseHeaders(answer.status(), 0);
        exchange.getResponseBody().write(answer.bytes());
      }
    }
  }
}
