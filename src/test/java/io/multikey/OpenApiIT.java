package io.multikey;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.multikey.model.ErrorCode;
import io.multikey.testing.Client;
import io.multikey.testing.Programs;
import io.multikey.testing.Required;
import io.multikey.testing.Routes;
import io.multikey.testing.Scratch;
import io.multikey.testing.Service;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;

/**
 * The document that the build made. {@link io.multikey.testing.DescribedReplies} holds real replies
 * to it.
 */
class OpenApiIT {
  private static final Path DOCUMENT = Path.of("target/openapi/openapi.json").toAbsolutePath();

  private final JsonNode document = Client.parse(Files.readString(DOCUMENT));

  OpenApiIT() throws IOException {}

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
                .filter(route -> route.template().matches("/(v1|v2|spring|actuator)/.*"))
                .toList());
  }

  @Test
  void neitherItNorATemplateIsReadBeforeItsFirstUse() throws IOException {
    Assumptions.assumeTrue(
        System.getProperty("native.image.path") == null, "Only a JVM says what it loads");
    try (Service service =
        new Service("mkstorage.storage.engine=memmap")
            .option("-Xlog:class+load:file=classes")
            .start()) {
      String[] readers = {"YAMLGenerator ", "qute.Parser "};
      assertThat(Files.readString(service.folder().resolve("classes"))).doesNotContain(readers);
      assertThat(service.client().get("/q/openapi.json").json().findValuesAsText("operationId"))
          .containsExactlyInAnyOrderElementsOf(document.findValuesAsText("operationId"));
      service.client().get("/ui").is(200);
      assertThat(Files.readString(service.folder().resolve("classes"))).contains(readers);
    }
  }

  @Test
  void everyReferenceResolves() {
    assertThat(document.findValuesAsText("$ref"))
        .isNotEmpty()
        .allMatch(reference -> !document.at(reference.substring(1)).isMissingNode());
  }

  @Test
  void itListsEveryErrorCode() {
    assertThat(Client.texts(document.at("/components/schemas/ErrorCode/enum")))
        .containsExactlyInAnyOrderElementsOf(
            Stream.of(ErrorCode.values()).map(ErrorCode::code).toList());
  }

  @Test
  void aClientGeneratedFromItCompilesStrictlyAndWorks() throws IOException, InterruptedException {
    String npm = Required.program("npm").toString();
    Path folder = Scratch.folder();
    for (String file : List.of("package.json", "client.ts")) {
      Files.copy(Path.of("src/test/resources/typescript", file), folder.resolve(file));
    }
    Files.copy(DOCUMENT, folder.resolve("openapi.json"));
    assertThat(Files.readString(folder.resolve("client.ts")))
        .doesNotContainPattern("\\b(as|any)\\b|@ts-|[\\w)\\]]![.,;)\\[]");
    int installed =
        new ProcessBuilder(
                npm, "install", "--silent", "--no-audit", "--no-fund", "--ignore-scripts")
            .directory(folder.toFile())
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start()
            .waitFor();
    Assumptions.assumeTrue(installed == 0 || Required.inThisRun(), "npm cannot reach a registry");

    try (Service service = new Service("mkstorage.storage.engine=memmap").launch()) {
      Programs.run(npm, "--prefix", folder.toString(), "run", "build");
      assertThat(
              Programs.run(
                      "node",
                      folder.resolve("client.js").toString(),
                      service.awaitReady().client().base())
                  .lines())
          .containsExactly(
              "stored lentil at revision 1",
              "a dry run would give 201",
              "found Simmer.",
              "2 soups: lentil leek",
              "ambiguous; split by leek lentil",
              "first candidate: Simmer.",
              "batch: 200 201");
    }
  }
}
