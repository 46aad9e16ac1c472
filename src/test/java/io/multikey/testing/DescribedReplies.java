package io.multikey.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.dialect.Dialects;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Holds replies to the schemas that the service describes. An undescribed field is a mismatch. */
public final class DescribedReplies implements Consumer<Answered> {
  private static final String DOCUMENT = "urn:multikey";

  private final JsonNode document;
  private final SchemaRegistry schemas;
  private final Set<String> mismatches = new TreeSet<>();

  public DescribedReplies(Client service) {
    document = service.get("/q/openapi?format=json").ok();
    closeSchemas((ObjectNode) document.at("/components/schemas"));
    schemas =
        SchemaRegistry.withDialect(
            Dialects.getOpenApi30(),
            builder -> builder.schemas(Map.of(DOCUMENT, document.toString())));
  }

  public synchronized Set<String> mismatches() {
    return Set.copyOf(mismatches);
  }

  @Override
  public synchronized void accept(Answered answer) {
    mismatches.addAll(mismatchesOf(answer, answer::json));
  }

  /** What would be wrong with this reply if it had that JSON. */
  public synchronized List<String> mismatchesOf(Answered answer, Supplier<JsonNode> json) {
    List<String> found = new ArrayList<>();
    String method = answer.response().request().method().toLowerCase(Locale.ROOT);
    String path = answer.response().uri().getRawPath();
    document
        .get("paths")
        .forEachEntry(
            (template, operations) -> {
              if (operations.has(method)
                  && path.matches(template.replaceAll("\\{\\w+}", "[^/]+"))) {
                found.addAll(check("/paths/" + escaped(template) + "/" + method, answer, json));
              }
            });
    return found;
  }

  private List<String> check(String operation, Answered answer, Supplier<JsonNode> json) {
    String name = document.at(operation + "/operationId").asText();
    String response = operation + "/responses/" + answer.status();

    if (answer.status() >= 400 && document.at(response).isMissingNode()) {
      response = operation + "/responses/default";
    }
    response = document.at(response + "/$ref").asText("#" + response).substring(1);
    String type = String.valueOf(answer.header("Content-Type")).replaceFirst(";.*", "");
    JsonNode content = document.at(response + "/content");
    String where = name + " " + answer.status() + ": ";
    if (document.at(response).isMissingNode()
        || (answer.bytes().length > 0 && !content.has(type) && !content.has("*/*"))) {
      return List.of(where + type + " is not described");
    }
    if (answer.bytes().length > 0
        && content.has(type)
        && type.matches("application/(problem\\+)?json")
        && answer.bytes().length < 1 << 20) {
      return schemas
          .getSchema(
              SchemaLocation.of(
                  DOCUMENT + "#" + response + "/content/" + escaped(type) + "/schema"))
          .validate(json.get())
          .stream()
          .map(error -> where + error)
          .toList();
    }
    return List.of();
  }

  private static void closeSchemas(ObjectNode all) {
    // A result of a batch is one of several objects, with a status added to it.
    ObjectNode result = (ObjectNode) all.get("OperationResult");
    ArrayNode forms = (ArrayNode) all.at("/OperationSubject/anyOf");
    for (int i = 0; i < forms.size(); i++) {
      ObjectNode form =
          all.get(forms.get(i).get("$ref").asText().replaceFirst(".*/", "")).deepCopy();
      form.withObjectProperty("properties").setAll((ObjectNode) result.get("properties"));
      forms.set(i, form.put("additionalProperties", false));
    }
    all.forEach(
        schema -> {
          if (schema.has("properties") && schema != result) {
            ((ObjectNode) schema).put("additionalProperties", false);
          }
        });
  }

  private static String escaped(String name) {
    return name.replace("/", "~1");
  }
}
