package io.multikey;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.multikey.model.ErrorCode;
import io.multikey.testing.Client;
import io.multikey.testing.Routes;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The document is written by hand, so this holds it to the code. */
class OpenApiTest {
  private final JsonNode document =
      new YAMLMapper().readTree(new File("src/main/resources/META-INF/openapi.yaml"));

  OpenApiTest() throws IOException {}

  @Test
  void itHasExactlyTheRoutesOfTheApi() {
    List<Routes.Route> described = new ArrayList<>();
    document
        .get("paths")
        .forEachEntry(
            (path, operations) ->
                Stream.of("get", "put", "post", "patch", "delete")
                    .filter(operations::has)
                    .forEach(
                        method ->
                            described.add(
                                new Routes.Route(method.toUpperCase(Locale.ROOT), path))));
    assertThat(described)
        .containsExactlyInAnyOrderElementsOf(
            Routes.all().stream()
                .filter(route -> route.template().matches("/(v1|v2|actuator)/.*"))
                .toList());
  }

  @Test
  void everyReferenceResolves() {
    assertThat(document.findValuesAsText("$ref"))
        .isNotEmpty()
        .allMatch(reference -> !document.at(reference.substring(1)).isMissingNode());
  }

  @Test
  void itListsEveryProblemCode() {
    assertThat(Client.texts(document.at("/components/schemas/ProblemCode/enum")))
        .containsExactlyInAnyOrderElementsOf(
            Stream.of(ErrorCode.values()).map(ErrorCode::code).toList());
  }
}
