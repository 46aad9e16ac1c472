package io.multikey.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.http.HttpResponse;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A response, with assertions that show its body when they fail. */
public record Answered(HttpResponse<byte[]> response) {
  public int status() {
    return response.statusCode();
  }

  public byte[] bytes() {
    return response.body();
  }

  public String text() {
    return new String(response.body(), UTF_8);
  }

  public String header(String name) {
    return response.headers().firstValue(name).orElse(null);
  }

  public JsonNode json() {
    return Client.parse(text());
  }

  public Answered is(int status) {
    assertThat(status())
        .as("%s %s gave %s", response.request().method(), response.uri(), text())
        .isEqualTo(status);
    return this;
  }

  /** The body of a 200. */
  public String value() {
    return is(200).text();
  }

  /** The JSON of a success. */
  public JsonNode ok() {
    return is(status() / 100 == 2 ? status() : 200).json();
  }

  /** The problem, which must have this status and code. */
  public JsonNode refused(int status, String code) {
    JsonNode problem = is(status).json();
    assertThat(problem.path("code").asText()).as(text()).isEqualTo(code);
    assertThat(header("Content-Type")).isEqualTo("application/problem+json");
    assertThat(problem.path("requestId").asText()).isEqualTo(header("X-Request-ID"));
    return problem;
  }

  public String detail(int status, String code) {
    return refused(status, code).path("detail").asText();
  }

  public long total() {
    return ok().get("total").asLong();
  }

  /** One field of each entry of a list. */
  public List<String> each(String list, String field) {
    return Client.each(ok().get(list), field);
  }

  /** Of a Spring environment, as a client sees them: the first source that has a name wins. */
  public Map<String, String> properties() {
    Map<String, String> values = new HashMap<>();
    ok().findValues("source")
        .forEach(
            source ->
                source.forEachEntry((name, value) -> values.putIfAbsent(name, value.asText())));
    return values;
  }

  public List<String> keys() {
    return each("items", "key");
  }
}
