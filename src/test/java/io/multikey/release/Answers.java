package io.multikey.release;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.multikey.testing.Answered;
import io.multikey.testing.Client;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;

/** Replies in a form that can be kept, and compared with those of a later build. */
final class Answers {
  /**
   * Opaque values and prose. The checksum and the version of an export change with any new field.
   */
  private static final Set<String> FREE =
      Set.of("etag", "requestId", "detail", "sha256", "version");

  private static final Set<String> OF_THE_CONNECTION =
      Set.of("connection", "content-length", "date", "transfer-encoding");

  private Answers() {}

  /** What a GET of this path gives. */
  static ObjectNode read(Client client, String path) {
    Answered answer = client.get(path);
    ObjectNode kept =
        JsonNodeFactory.instance.objectNode().put("path", path).put("status", answer.status());
    for (String header : List.of("Content-Type", "Content-Location", "ETag")) {
      if (answer.header(header) != null) {
        kept.put(header.equals("ETag") ? "etag" : header, answer.header(header));
      }
    }
    return kept.set("body", body(answer));
  }

  /** Where {@code now} lacks or changes something of {@code then}. It may have more fields. */
  static List<String> differences(String where, JsonNode then, JsonNode now) {
    List<String> found = new ArrayList<>();
    if (then.isObject() && now.isObject()) {
      then.forEachEntry(
          (field, value) -> {
            if (!FREE.contains(field) || !now.has(field)) {
              found.addAll(differences(where + "." + field, value, now.path(field)));
            }
          });
    } else if (then.isArray() && now.isArray() && then.size() == now.size()) {
      for (int i = 0; i < then.size(); i++) {
        found.addAll(differences(where + "[" + i + "]", then.get(i), now.get(i)));
      }
    } else if (!then.equals(now)) {
      found.add(where + " was " + then + " and is " + (now.isMissingNode() ? "gone" : now));
    }
    return found;
  }

  /** The status, the names of the headers, and the path and type of each field. */
  static Set<String> shape(Answered answer) {
    Set<String> facts = new TreeSet<>(Set.of("status " + answer.status()));
    answer.response().headers().map().keySet().stream()
        .map(name -> name.toLowerCase(Locale.ROOT))
        .filter(name -> !OF_THE_CONNECTION.contains(name))
        .forEach(name -> facts.add("header " + name));
    JsonNode body = body(answer);
    if (body.has("code")) {
      facts.add("code " + body.get("code").asText());
    }
    addFields("$", body, facts);
    return facts;
  }

  static ArrayNode jsonLines(String text) {
    return JsonNodeFactory.instance.arrayNode().addAll(text.lines().map(Client::parse).toList());
  }

  /** An object for each row, so that a new column is a new field. */
  static ArrayNode csv(String text) {
    ArrayNode rows = JsonNodeFactory.instance.arrayNode();
    try (CSVParser parser = CSVParser.parse(text, CSVFormat.DEFAULT.builder().setHeader().get())) {
      parser.forEach(row -> row.toMap().forEach(rows.addObject()::put));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return rows;
  }

  private static JsonNode body(Answered answer) {
    String type = String.valueOf(answer.header("Content-Type"));
    boolean stored = answer.header("Content-Security-Policy") != null;
    if (answer.bytes().length > 0 && answer.response().uri().getPath().endsWith("/export")) {
      return type.contains("csv") ? csv(answer.text()) : jsonLines(answer.text());
    }
    if (answer.bytes().length > 0 && type.contains("json") && !stored) {
      // Only the last line of progress is sure to come.
      return Client.parse(
          type.contains("ndjson")
              ? answer.text().lines().reduce((first, next) -> next).orElseThrow()
              : answer.text());
    }
    return JsonNodeFactory.instance.textNode(Base64.getEncoder().encodeToString(answer.bytes()));
  }

  private static void addFields(String path, JsonNode node, Set<String> facts) {
    if (node.isObject()) {
      node.forEachEntry((field, value) -> addFields(path + "." + field, value, facts));
    } else {
      facts.add(path + " " + node.getNodeType().name().toLowerCase(Locale.ROOT));
      node.forEach(element -> addFields(path + "[]", element, facts));
    }
  }
}
