package io.multikey.http.openapi;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.multikey.catalog.addresses.Match;
import io.multikey.model.ErrorCode;
import io.multikey.model.Words;
import io.multikey.transfer.json.Json;
import io.multikey.transfer.json.RecordShape;
import io.quarkus.smallrye.openapi.OpenApiFilter;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.OASFactory;
import org.eclipse.microprofile.openapi.OASFilter;
import org.eclipse.microprofile.openapi.models.OpenAPI;
import org.eclipse.microprofile.openapi.models.media.Schema;

/** Makes the schemas say what {@link Json} and {@link RecordShape} do with the same types. */
@OpenApiFilter(stages = OpenApiFilter.RunStage.BUILD)
public final class SchemaConventions implements OASFilter {
  private final org.jboss.jandex.IndexView index;

  public SchemaConventions(org.jboss.jandex.IndexView index) {
    this.index = index;
  }

  @Override
  public void filterOpenAPI(OpenAPI document) {
    document
        .getComponents()
        .addSchema(
            "TagsInput",
            OASFactory.createSchema()
                .addOneOf(OASFactory.createSchema().ref("Tags"))
                .addOneOf(OASFactory.createSchema().ref("FreeText")));
    Map<String, Schema> schemas = document.getComponents().getSchemas();
    schemas.values().stream()
        .filter(schema -> schema.getEnumeration() != null)
        .forEach(SchemaConventions::spellAsWords);
    index.getKnownClasses().stream()
        .filter(
            type ->
                type.isRecord()
                    && type.name()
                        .toString()
                        .matches("io\\.multikey\\.(http|app|transfer\\.(json|ImportReport)).*"))
        .map(type -> load(type.name().toString()))
        .filter(type -> schemas.containsKey(nameOf(type)))
        .forEach(type -> fit(requireNonNull(schemas.get(nameOf(type))), RecordShape.of(type)));
    describeMatches(
        requireNonNull(document.getComponents().getParameters().get("match")).getSchema());
    describeCodes(requireNonNull(schemas.get("ErrorCode")));
  }

  private static void spellAsWords(Schema schema) {
    schema.setEnumeration(
        schema.getEnumeration().stream()
            .<Object>map(name -> name.toString().toLowerCase(Locale.ROOT).replace('_', '-'))
            .toList());
  }

  private static void fit(Schema schema, RecordShape shape) {
    Map<String, Schema> ordered = new LinkedHashMap<>();
    shape
        .names()
        .forEach(
            name ->
                ordered.put(
                    name,
                    requireNonNull(
                        schema.getProperties().get(name),
                        () -> name + " in " + shape.constructor())));
    schema.setProperties(ordered);
    Set<String> required = new LinkedHashSet<>(requireNonNullElse(schema.getRequired(), List.of()));
    required.addAll(shape.required());
    Schema next = ordered.get("next");
    if (next != null) {
      next.description("The cursor of the next page; null on the last.")
          .type(List.of(Schema.SchemaType.STRING, Schema.SchemaType.NULL));
      required.add("next");
    }
    schema.setRequired(required.isEmpty() ? null : List.copyOf(required));
  }

  private static void describeMatches(Schema schema) {
    schema.setEnumeration(Stream.of(Match.onV2()).<Object>map(Words::of).toList());
    schema.setDescription(
        Stream.of(Match.onV2())
            .map(match -> "- `" + Words.of(match) + "`: " + match.chooses() + ".\n")
            .collect(Collectors.joining()));
  }

  private static void describeCodes(Schema schema) {
    schema.setDescription(
        Stream.of(ErrorCode.values())
            .map(
                code ->
                    "| " + code.status() + " | `" + code.code() + "` | " + code.meaning() + " |\n")
            .collect(Collectors.joining("", "| Status | Code | Cause |\n|---|---|---|\n", "")));
  }

  private static String nameOf(Class<?> type) {
    var named = type.getAnnotation(org.eclipse.microprofile.openapi.annotations.media.Schema.class);
    return named == null || named.name().isEmpty() ? type.getSimpleName() : named.name();
  }

  private static Class<?> load(String name) {
    try {
      return Class.forName(name, false, SchemaConventions.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }
}
