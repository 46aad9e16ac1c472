package io.multikey.store.clickhouse;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.multikey.model.Refusal;
import io.multikey.store.CannotOpen;
import io.multikey.store.Failures;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpConnectTimeoutException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One database, through ClickHouse's HTTP interface. Statements hold only the program's own text
 * and numbers; whatever comes from users travels in an {@link InsertBlock}.
 */
final class ClickHouseClient {
  private static final Duration CONNECT = Duration.ofSeconds(5);
  private static final Duration PATIENCE = Duration.ofMinutes(1);
  private static final long SLOWEST_BYTES_PER_SECOND = 1 << 20;
  private static final Pattern ERROR = Pattern.compile("Code: (\\d{1,6})\\b");

  /** Errors that the server raises before it keeps any part of an insert. */
  private static final Set<Integer> REFUSALS =
      Set.of(
          60, // no such table
          81, // no such database
          164, // read-only user
          192, // no such user
          193, // wrong password
          201, // quota used up
          202, // too many queries
          242, // read-only table
          243, // disk full
          252, // too many parts
          497, // no access
          516); // authentication failed

  /** A request that failed. */
  static final class Failure extends Exception {
    /** What may have become of it on the server. */
    enum Fate {
      NO_EFFECT,
      /** The server has answered, so whatever it kept is there now, and no more will come. */
      OVER,
      UNKNOWN
    }

    final Fate fate;

    private Failure(String message, @Nullable Throwable cause, Fate fate) {
      super(message, cause);
      this.fate = fate;
    }

    /** The answer to a request, if nothing of it counts. */
    Refusal refusal() {
      return String.valueOf(getMessage()).contains("Code: 243")
          ? Failures.full(this)
          : Failures.unavailable(this);
    }
  }

  private final HttpClient http;
  private final String description;
  private final String address;
  private final String authorization;
  private final Duration patience;

  private ClickHouseClient(
      HttpClient http,
      String description,
      String address,
      String authorization,
      Duration patience) {
    this.patience = patience;
    this.http = http;
    this.description = description;
    this.address = address;
    this.authorization = authorization;
  }

  static ClickHouseClient at(String url, Optional<String> user, Optional<String> password) {
    Matcher parts =
        Pattern.compile(
                "(https?://(?:[A-Za-z0-9.-]+|\\[[0-9a-fA-F:]+\\])(?::\\d{1,5})?)/([\\w-]+)/?")
            .matcher(url);
    if (!parts.matches()) {
      // Not the URL itself, which may hold a password.
      throw new CannotOpen(
          "For ClickHouse, mkstorage.storage.url must have the form http://HOST:8123/DATABASE, or"
              + " https. The user and password go in mkstorage.storage.username and"
              + " mkstorage.storage.password.");
    }
    String credentials = user.orElse("default") + ":" + password.orElse("");
    return new ClickHouseClient(
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(CONNECT)
            .build(),
        "The ClickHouse database " + parts.group(2) + " at " + parts.group(1),
        // Otherwise an error can follow the status 200, and pass for data.
        parts.group(1) + "/?wait_end_of_query=1&database=" + parts.group(2),
        "Basic " + Base64.getEncoder().encodeToString(credentials.getBytes(UTF_8)),
        PATIENCE);
  }

  /** The same database, with a setting of the form {@code name=value} on every request. */
  ClickHouseClient with(String setting) {
    return new ClickHouseClient(
        http, description, address + "&" + setting, authorization, patience);
  }

  /** The same database, with another limit on the time for an answer. */
  ClickHouseClient within(Duration limit) {
    return new ClickHouseClient(http, description, address, authorization, limit);
  }

  String describe() {
    return description;
  }

  /** Runs a statement that does no harm if it runs twice, and returns its output. */
  byte[] run(String statement) {
    HttpRequest.BodyPublisher body = HttpRequest.BodyPublishers.ofString(statement);
    try {
      try {
        return post(address, body);
      } catch (Failure e) {
        // The server closes idle connections, now and then just as a request sets out on one.
        if (!(e.getCause() instanceof IOException) || e.fate == Failure.Fate.NO_EFFECT) {
          throw e;
        }
        return post(address, body);
      }
    } catch (Failure e) {
      throw Failures.unavailable(e);
    }
  }

  /** The result of a query whose columns are all whole numbers. */
  List<List<Long>> numbers(String query) {
    return new String(run(query + " FORMAT TabSeparated"), UTF_8)
        .lines()
        .map(line -> Arrays.stream(line.split("\t", -1)).map(Long::valueOf).toList())
        .toList();
  }

  /** The first number of a query's result, or 0 if it has no rows. */
  long number(String query) {
    List<List<Long>> rows = numbers(query);
    return rows.isEmpty() ? 0 : rows.get(0).get(0);
  }

  /** Reads {@code kind, id, piece, data} from a query. */
  List<VersionedRow> rows(String query) {
    return InsertBlock.read(run(query + " FORMAT RowBinary"));
  }

  void insert(InsertBlock block) throws Failure {
    insert(
        InsertBlock.INSERT,
        HttpRequest.BodyPublishers.fromPublisher(
            HttpRequest.BodyPublishers.ofInputStream(block::open), block.length()));
  }

  void insert(String statement, HttpRequest.BodyPublisher rows) throws Failure {
    within(patience.plusSeconds(rows.contentLength() / SLOWEST_BYTES_PER_SECOND))
        .post(address + "&query=" + URLEncoder.encode(statement, UTF_8), rows);
  }

  private byte[] post(String uri, HttpRequest.BodyPublisher body) throws Failure {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(uri))
            .header("Authorization", authorization)
            .POST(body)
            .build();
    CompletableFuture<HttpResponse<byte[]>> pending =
        http.sendAsync(request, HttpResponse.BodyHandlers.ofByteArray());
    try {
      // A request's own timeout would not cover the body of the answer.
      return bodyOf(pending.get(patience.toSeconds(), TimeUnit.SECONDS));
    } catch (ExecutionException e) {
      Throwable cause = requireNonNullElse(e.getCause(), e);
      if (cause instanceof Error error) {
        throw error;
      }
      boolean unsent =
          cause instanceof ConnectException || cause instanceof HttpConnectTimeoutException;
      throw new Failure(
          unsent ? "no connection to the server" : cause.toString(),
          cause,
          unsent ? Failure.Fate.NO_EFFECT : Failure.Fate.UNKNOWN);
    } catch (TimeoutException e) {
      throw new Failure(
          "no answer within " + patience.toSeconds() + " seconds", null, Failure.Fate.UNKNOWN);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Failure("interrupted while waiting for the server", e, Failure.Fate.UNKNOWN);
    } finally {
      pending.cancel(true);
    }
  }

  private static byte[] bodyOf(HttpResponse<byte[]> response) throws Failure {
    byte[] body = response.body();
    if (response.statusCode() == 200) {
      return body;
    }
    String text = new String(body, 0, Math.min(body.length, 400), UTF_8);
    Matcher error = ERROR.matcher(text);
    boolean answered = error.lookingAt();
    // 413 is a proxy's, which has not passed the whole body on.
    boolean refused =
        answered
            ? REFUSALS.contains(Integer.valueOf(error.group(1)))
            : response.statusCode() == 413;
    throw new Failure(
        "status " + response.statusCode() + ", " + text.lines().findFirst().orElse(""),
        null,
        refused ? Failure.Fate.NO_EFFECT : answered ? Failure.Fate.OVER : Failure.Fate.UNKNOWN);
  }
}
