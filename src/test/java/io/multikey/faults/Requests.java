package io.multikey.faults;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.faults.Operation.Kind;
import io.multikey.testing.Answered;
import io.multikey.testing.TestSection;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Sends the operations of a {@link Workload}, and puts the answers into the model's words. */
final class Requests {
  static final Duration LIFE = Duration.ofMillis(200);

  /** An acknowledged put. */
  record Stored(int group, int item, long revision, String etag) {}

  private final Map<String, Stored> stored = new ConcurrentHashMap<>();

  Map<String, Stored> stored() {
    return stored;
  }

  static String key(int group, int item) {
    return group + "-" + item;
  }

  Answered send(TestSection replica, int group, Operation asked) {
    String key = key(group, asked.item());
    String path = "/items/" + key;
    String address = "g" + group + ",i" + asked.item();
    Stored expected = asked.kind().expects() ? stored.get(asked.expected()) : null;
    Map<String, Object> body =
        new HashMap<>(Map.of("tags", address, "value", String.valueOf(asked.value())));
    if (asked.kind() == Kind.PUT_LARGE) {
      body.put("value", large(asked.value()));
    } else if (asked.kind() == Kind.PUT_EXPIRING) {
      body.put("expiresAt", Instant.now().plus(LIFE).toString());
    }
    return switch (asked.kind()) {
      case PUT, PUT_LARGE, PUT_EXPIRING -> replica.v2().put(path, body);
      case COMPARE_AND_SET -> replica.v2().with("If-Match", expected.etag()).put(path, body);
      case DELETE -> replica.v2().delete(path);
      case GET -> replica.v1().get(address);
      case GET_EITHER -> replica.v1().get("g" + group);
      case SEARCH -> replica.v2().get("/items?include=value&q=g" + group);
      case WATCH ->
          replica.v2().with("If-None-Match", expected.etag()).get("/values/" + address + "?wait=1");
      case GET_PAST -> replica.v1().get(address + "?at=" + expected.revision());
      case ROLL_BACK ->
          replica.v2().post("/rollback?key=" + key + "&at=" + expected.revision(), null);
      case EXPIRE -> throw new IllegalArgumentException("The service does this by itself");
    };
  }

  String describe(int group, Operation asked, Answered answer) {
    assertThat(answer.status())
        .as("%s gave %s", asked, answer.text())
        .isIn(200, 201, 204, 304, 404, 409, 412);
    if (asked.isPut() && answer.status() < 300) {
      JsonNode item = answer.json();
      stored.put(
          asked.value(),
          new Stored(
              group, asked.item(), item.get("revision").asLong(), item.get("etag").asText()));
    }
    if (asked.kind() == Kind.ROLL_BACK && answer.status() == 200) {
      return "200 " + (answer.json().get("created").asInt() + answer.json().get("updated").asInt());
    }
    if (asked.isWrite() || answer.status() != 200) {
      return Integer.toString(answer.status());
    }
    if (asked.kind() != Kind.SEARCH) {
      return "200 " + named(answer.text());
    }
    String[] state = {Operation.ABSENT, Operation.ABSENT};
    answer
        .json()
        .get("items")
        .forEach(
            item ->
                state[item.get("key").asText().endsWith("-0") ? 0 : 1] =
                    named(item.get("value").asText()));
    return "200 " + List.of(state);
  }

  /** A large value's name, if every part of it is that value's. */
  static String named(String value) {
    int end = value.indexOf(' ');
    return end < 0
        ? value
        : value.equals(large(value.substring(0, end))) ? value.substring(0, end) : "a mixed value";
  }

  /** Of two or three chunks, no two of which are alike. */
  private static String large(String name) {
    StringBuilder value = new StringBuilder();
    for (int size = 300_000 + Math.floorMod(name.hashCode() * 7919, 300_000);
        value.length() < size; ) {
      value.append(name).append(' ').append(value.length()).append('.');
    }
    return value.toString();
  }
}
