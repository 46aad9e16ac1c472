package io.multikey.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/**
 * Speaks HTTP to a service. It knows nothing of the service's classes, and sends paths as given.
 */
public record Client(String base, List<String> headers, Duration timeout) {
  public static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private static final ObjectMapper JSON = new ObjectMapper();

  private static volatile Consumer<Answered> observer = answer -> {};

  public Client(String base) {
    this(base, List.of(), Duration.ofMinutes(2));
  }

  /** Shows every later reply to the observer, in place of any earlier one. */
  public static void observe(Consumer<Answered> next) {
    observer = next;
  }

  public Client with(String header, String value) {
    return new Client(
        base, Stream.concat(headers.stream(), Stream.of(header, value)).toList(), timeout);
  }

  public Client within(Duration limit) {
    return new Client(base, headers, limit);
  }

  public Client at(String path) {
    return new Client(base + path, headers, timeout);
  }

  public Answered get(String path) {
    return send("GET", path, null);
  }

  public Answered delete(String path) {
    return send("DELETE", path, null);
  }

  public Answered post(String path, Object body) {
    return send("POST", path, body);
  }

  public Answered put(String path, Object body) {
    return send("PUT", path, body);
  }

  public Answered patch(String path, Object body) {
    return send("PATCH", path, body);
  }

  /** Bytes and text are sent as they are, anything else as JSON. */
  public Answered send(String method, String path, Object body) {
    try {
      Answered answer =
          new Answered(
              HTTP.send(request(method, path, body), HttpResponse.BodyHandlers.ofByteArray()));
      observer.accept(answer);
      return answer;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  public CompletableFuture<Answered> getLater(String path) {
    return HTTP.sendAsync(request("GET", path, null), HttpResponse.BodyHandlers.ofByteArray())
        .thenApply(Answered::new);
  }

  /** The response as it arrives. */
  public InputStream open(String path) {
    return HTTP.sendAsync(request("GET", path, null), HttpResponse.BodyHandlers.ofInputStream())
        .join()
        .body();
  }

  /** Sends what the JDK's client will not, and returns the whole response. */
  public String raw(String requestLine) {
    URI uri = URI.create(base);
    try (Socket socket = new Socket(uri.getHost(), uri.getPort())) {
      socket
          .getOutputStream()
          .write(
              (requestLine + " HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n")
                  .getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Every entry of a list, page by page. The path must have a query. */
  public List<JsonNode> all(String path, String list) {
    List<JsonNode> entries = new ArrayList<>();
    JsonNode page = get(path).ok();
    page.get(list).forEach(entries::add);
    while (!page.get("next").isNull()) {
      page = get(path + "&cursor=" + page.get("next").asText()).ok();
      page.get(list).forEach(entries::add);
    }
    assertThat(entries).as("the entries of %s", path).hasSize(page.get("total").asInt());
    return entries;
  }

  public static String encode(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }

  /** An address of these tags, each in quotes, ready for a path. */
  public static String address(Collection<String> tags) {
    return encode(tags.stream().map(Client::quoted).collect(Collectors.joining(",")));
  }

  public static String quoted(String tag) {
    return '"' + tag.replace("\"", "\"\"") + '"';
  }

  /** JSON written with single quotes. */
  public static JsonNode json(String singleQuoted) {
    return parse(singleQuoted.replace('\'', '"'));
  }

  public static JsonNode parse(String json) {
    try {
      return JSON.readTree(json);
    } catch (IOException e) {
      throw new UncheckedIOException("Not JSON: " + json, e);
    }
  }

  public static List<String> texts(JsonNode array) {
    return array.valueStream().map(JsonNode::asText).toList();
  }

  public static List<String> each(Iterable<JsonNode> objects, String field) {
    return StreamSupport.stream(objects.spliterator(), false)
        .map(each -> each.path(field).asText())
        .toList();
  }

  private HttpRequest request(String method, String path, Object body) {
    HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(base + path)).timeout(timeout);
    for (int i = 0; i < headers.size(); i += 2) {
      request.header(headers.get(i), headers.get(i + 1));
    }
    if (body == null) {
      return request.method(method, HttpRequest.BodyPublishers.noBody()).build();
    }
    byte[] bytes =
        body instanceof byte[] raw
            ? raw
            : (body instanceof String text ? text : JSON.valueToTree(body).toString())
                .getBytes(UTF_8);
    return request.method(method, HttpRequest.BodyPublishers.ofByteArray(bytes)).build();
  }
}
