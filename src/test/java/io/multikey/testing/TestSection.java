package io.multikey.testing;

import static io.multikey.testing.Client.encode;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** A section of its own for one test, with clients for its routes. */
public record TestSection(Client service, String name) {
  public static TestSection fresh(Client service) {
    return new TestSection(service, "t" + UUID.randomUUID());
  }

  public Client v1() {
    return service.at("/v1/" + name + "/");
  }

  public Client v2() {
    return service.at("/v2/sections/" + name);
  }

  /** Stores an item whose value is its key. */
  public TestSection with(String key, String... tags) {
    put(key, tags).ok();
    return this;
  }

  public Answered put(String key, String... tags) {
    return v2().put("/items/" + encode(key), Map.of("tags", tags, "value", key));
  }

  public Answered value(String addressAndQuery) {
    return v2().get("/values/" + addressAndQuery);
  }

  public Answered search(String query) {
    return v2().get("/items?q=" + encode(query));
  }

  public JsonNode item(String key) {
    return v2().get("/items/" + encode(key) + "?include=value").ok();
  }

  public List<String> tagsOf(String key) {
    return Client.texts(item(key).get("tags"));
  }

  public Answered link(String tag, String relation, String related) {
    return v2().post("/links", Map.of("tag", tag, "relation", relation, "related", related));
  }

  public Answered set(String setting, Object value) {
    return v2().patch("", Map.of(setting, value));
  }

  /** Runs operations, which are JSON in single quotes. */
  public Answered batch(String... operations) {
    return v2().post(
            "/batch", Client.json("{'operations':[" + String.join(",", operations) + "]}"));
  }

  public long revision() {
    return v2().get("/changes?limit=1").ok().get("revision").asLong();
  }

  /** Each tag with its count, as in {@code tea:2}. */
  public List<String> counts(String query) {
    return v2().all("/tags?" + query, "tags").stream()
        .map(tag -> tag.get("name").asText() + ":" + tag.get("count"))
        .toList();
  }

  /** The lines of an export, without the header and the end marker, which name the section. */
  public List<String> contents() {
    List<String> lines = v2().get("/export").value().lines().toList();
    return lines.subList(1, lines.size() - 1);
  }
}
