package io.multikey.http.openapi;

import static java.util.Objects.requireNonNullElse;

import io.multikey.http.WriteOptions;
import io.quarkus.smallrye.openapi.OpenApiFilter;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.eclipse.microprofile.openapi.OASFactory;
import org.eclipse.microprofile.openapi.OASFilter;
import org.eclipse.microprofile.openapi.models.OpenAPI;
import org.eclipse.microprofile.openapi.models.Operation;
import org.eclipse.microprofile.openapi.models.media.Content;
import org.eclipse.microprofile.openapi.models.media.Schema;
import org.eclipse.microprofile.openapi.models.parameters.Parameter;
import org.eclipse.microprofile.openapi.models.responses.APIResponse;
import org.eclipse.microprofile.openapi.models.responses.APIResponses;

/** Says of each operation what holds for all of its kind, so that no resource repeats it. */
@OpenApiFilter(stages = OpenApiFilter.RunStage.BUILD)
public final class OperationConventions implements OASFilter {
  private static final String JSON = "application/json";
  private static final Pattern PLACEHOLDER = Pattern.compile("\\{(\\w+)}");

  @Override
  public void filterOpenAPI(OpenAPI document) {
    Set<String> shared = document.getComponents().getParameters().keySet();
    document
        .getPaths()
        .getPathItems()
        .forEach(
            (path, item) -> {
              List<String> names =
                  PLACEHOLDER
                      .matcher(path)
                      .results()
                      .map(found -> found.group(1))
                      .filter(shared::contains)
                      .toList();
              names.forEach(name -> item.addParameter(OASFactory.createParameter().ref(name)));
              item.getOperations().values().forEach(operation -> complete(operation, names));
              if (item.getGET() != null && givesBytes(item.getGET())) {
                item.setHEAD(headOf(item.getGET()));
              }
            });
  }

  private static void complete(Operation operation, List<String> inPath) {
    List<Parameter> parameters = requireNonNullElse(operation.getParameters(), List.of());
    operation.setParameters(
        parameters.stream()
            .filter(each -> each.getIn() != Parameter.In.PATH || !inPath.contains(each.getName()))
            .toList());
    APIResponses responses = operation.getResponses();
    // The scanner gives the method's result to the 200 alone, and words one that is a reference.
    responses.getAPIResponses().values().stream()
        .filter(each -> each.getRef() != null)
        .forEach(each -> each.setDescription(null));
    if (responses.hasAPIResponse("201")) {
      responses
          .getAPIResponse("201")
          .setContent(
              json(responses.getAPIResponse("200").getContent().getMediaType(JSON).getSchema()));
    }
    if (takes(operation, WriteOptions.DRY_RUN)) {
      mayBeADryRun(responses);
      addIfAbsent(responses, "409", "Conflict");
      addIfAbsent(responses, "412", "PreconditionFailed");
    } else if (takes(operation, "If-None-Match")) {
      addIfAbsent(responses, "304", "NotModified");
    }
    if (takes(operation, "at")) {
      addIfAbsent(responses, "410", "Gone");
    }
    addIfAbsent(responses, APIResponses.DEFAULT, "Problem");
  }

  private static void mayBeADryRun(APIResponses responses) {
    Schema dryRun = OASFactory.createSchema().ref("DryRun");
    APIResponse ok = responses.getAPIResponse("200");
    if (ok == null) {
      responses.addAPIResponse(
          "200",
          OASFactory.createAPIResponse()
              .description("The report of a dry run.")
              .content(json(dryRun)));
    } else if (ok.getRef() == null && !responses.hasAPIResponse("207")) {
      // Not an import, whose report has a dry run's fields itself.
      ok.setContent(
          json(
              OASFactory.createSchema()
                  .addOneOf(ok.getContent().getMediaType(JSON).getSchema())
                  .addOneOf(dryRun)));
    }
  }

  private static Content json(Schema schema) {
    return OASFactory.createContent()
        .addMediaType(JSON, OASFactory.createMediaType().schema(schema));
  }

  private static boolean givesBytes(Operation get) {
    return String.valueOf(get.getResponses().getAPIResponse("200").getRef()).endsWith("Value");
  }

  private static Operation headOf(Operation get) {
    APIResponse headersOnly =
        OASFactory.createAPIResponse().description("The status and headers of the `GET`.");
    return OASFactory.createOperation()
        .tags(get.getTags())
        .operationId(get.getOperationId().replace("get", "head").replace("Get", "Head"))
        .summary(get.getSummary().replace("Get ", "Get only the headers for "))
        .parameters(get.getParameters())
        .responses(
            OASFactory.createAPIResponses()
                .addAPIResponse("200", headersOnly)
                .addAPIResponse(APIResponses.DEFAULT, headersOnly));
  }

  private static boolean takes(Operation operation, String name) {
    return operation.getParameters().stream()
        .anyMatch(each -> String.valueOf(each.getRef()).endsWith("/" + name));
  }

  private static void addIfAbsent(APIResponses responses, String status, String name) {
    if (!responses.hasAPIResponse(status)) {
      responses.addAPIResponse(status, OASFactory.createAPIResponse().ref(name));
    }
  }
}
