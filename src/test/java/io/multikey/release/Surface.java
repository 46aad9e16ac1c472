package io.multikey.release;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a service offers, as lines of text. The lines say what a client sees, and nothing of how an
 * OpenAPI document names or combines its schemas.
 */
final class Surface {
  private static final List<String> METHODS =
      List.of("get", "head", "put", "post", "patch", "delete");
  private static final Pattern LABEL = Pattern.compile("(\\w+)=\"([^\"]*)\"");

  private final JsonNode document;
  private final Map<String, SortedSet<String>> lists = new TreeMap<>();

  private Surface(JsonNode document) {
    this.document = document;
  }

  /** The lists, by name, that follow from an OpenAPI document. */
  static Map<String, SortedSet<String>> described(JsonNode document) {
    Surface surface = new Surface(document);
    document
        .get("paths")
        .forEachEntry(
            (path, item) ->
                METHODS.stream()
                    .filter(item::has)
                    .forEach(
                        method ->
                            surface.addOperation(
                                method.toUpperCase(Locale.ROOT) + " " + path,
                                item,
                                item.get(method))));
    return surface.lists;
  }

  /** Each series with its labels, and the values of those labels that a query would name. */
  static SortedSet<String> metrics(String scrape) {
    SortedSet<String> facts = new TreeSet<>();
    for (String line : scrape.lines().filter(each -> each.matches("\\w.*")).toList()) {
      String name = line.split("[ {]")[0];
      facts.add(name);
      LABEL
          .matcher(line)
          .results()
          .forEach(
              label -> {
                facts.add(name + " " + label.group(1));
                if (label.group(1).matches("operation|outcome|uri|area")) {
                  facts.add(name + " " + label.group(1) + " " + label.group(2));
                }
              });
    }
    return facts;
  }

  /**
   * The released lines that no current line equals or continues. The names of a path's placeholders
   * do not count.
   */
  static List<String> lost(Collection<String> released, Collection<String> current) {
    Set<String> offered =
        current.stream()
            .map(Surface::anonymous)
            .flatMap(line -> Stream.of(line, line.replaceFirst(" \\S+$", "")))
            .collect(Collectors.toSet());
    return released.stream().filter(line -> !offered.contains(anonymous(line))).toList();
  }

  private static String anonymous(String line) {
    return line.replaceAll("\\{[^}]*}", "{}");
  }

  private void addOperation(String route, JsonNode item, JsonNode operation) {
    add("operations", route);
    Stream.of(item, operation)
        .flatMap(each -> each.path("parameters").valueStream())
        .map(this::resolve)
        .filter(parameter -> !parameter.get("in").asText().equals("path"))
        .forEach(
            parameter -> {
              String in = parameter.get("in").asText();
              String name = parameter.get("name").asText();
              addSchema(
                  "parameters",
                  route + " " + in + " " + (in.equals("query") ? name : lower(name)),
                  parameter.path("schema"),
                  List.of());
            });
    addContent("request-fields", route, resolve(operation.path("requestBody")));
    operation
        .path("responses")
        .forEachEntry(
            (status, reference) -> {
              JsonNode response = resolve(reference);
              add("reply-fields", route + " " + status);
              addContent("reply-fields", route + " " + status, response);
              response
                  .path("headers")
                  .forEachEntry(
                      (name, header) ->
                          add("reply-headers", route + " " + status + " " + lower(name)));
            });
  }

  private void addContent(String list, String subject, JsonNode message) {
    message
        .path("content")
        .forEachEntry(
            (type, content) -> {
              add(list, subject + " " + type);
              // Every operation has the same problems, so they are listed once.
              if (type.equals("application/problem+json")) {
                addSchema("problem-fields", "$", content.path("schema"), List.of());
              } else if (type.equals("application/json")) {
                addSchema(list, subject + " $", content.path("schema"), List.of());
              }
            });
  }

  private void addSchema(String list, String path, JsonNode schema, List<String> within) {
    if (list.equals("reply-fields") && path.endsWith(" $.refusal")) {
      add(list, path);
      return;
    }
    String reference = schema.path("$ref").asText();
    if (!reference.isEmpty() && !within.contains(reference)) {
      List<String> deeper = new ArrayList<>(within);
      deeper.add(reference);
      addSchema(list, path, document.at(reference.substring(1)), deeper);
    }
    List<JsonNode> parts =
        Stream.of("allOf", "oneOf", "anyOf")
            .flatMap(how -> schema.path(how).valueStream())
            .toList();
    parts.forEach(part -> addSchema(list, path, part, within));
    JsonNode type = schema.path("type");
    if (type.isMissingNode() && reference.isEmpty() && parts.isEmpty()) {
      add(list, path);
    }
    (type.isTextual() ? Stream.of(type) : type.valueStream())
        .forEach(each -> add(list, path + " " + each.asText()));
    if (schema.path("nullable").asBoolean()) {
      add(list, path + " null");
    }
    Stream.concat(schema.path("enum").valueStream(), Stream.ofNullable(schema.get("const")))
        .forEach(value -> add(list, path + " =" + value.asText()));
    schema
        .path("properties")
        .forEachEntry((name, field) -> addSchema(list, path + "." + name, field, within));
    Map.of("items", "[]", "additionalProperties", ".*")
        .forEach(
            (keyword, step) -> {
              if (schema.path(keyword).isObject()) {
                addSchema(list, path + step, schema.get(keyword), within);
              }
            });
  }

  private JsonNode resolve(JsonNode node) {
    return node.has("$ref") ? resolve(document.at(node.get("$ref").asText().substring(1))) : node;
  }

  private void add(String list, String line) {
    lists.computeIfAbsent(list, unused -> new TreeSet<>()).add(line);
  }

  private static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }
}
