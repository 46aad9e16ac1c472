package io.multikey.http.raw;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.multikey.catalog.Catalog;
import io.multikey.catalog.Outcome;
import io.multikey.http.Call;
import io.multikey.http.Problems;
import io.multikey.http.TypedResource;
import io.multikey.http.WriteOptions;
import io.multikey.http.schema.DryRun;
import io.multikey.model.ErrorCode;
import io.multikey.model.Refusal;
import io.multikey.model.SectionName;
import io.multikey.transfer.ImportReport;
import io.multikey.transfer.ImportRequest;
import io.multikey.transfer.Importer;
import io.multikey.transfer.json.Json;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerResponse;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Context;
import java.util.concurrent.CompletionStage;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tags;
import org.jboss.resteasy.reactive.RestResponse;
import org.jboss.resteasy.reactive.RestResponse.ResponseBuilder;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

/** Imports a file into a section. */
@TypedResource
@Cancellable(false)
@RegisterForReflection
@Path("/v2/sections/{section}/import")
@Tags(refs = "Import and export")
public final class ImportResource {

  static final String JSON_LINES = "application/x-ndjson";

  /** What an import came to. */
  @Schema(
      name = "ImportReport",
      description = "A dry run also has the fields of a forecast.",
      example =
          """
          {"imported": 120, "failed": 0, "skipped": 0, "created": 118, "updated": 2, "format": "csv", "errors": [],
           "ignoredColumns": ["rating"], "notes": [], "charset": "UTF-8", "columns": [{"name": "tags", "becomes": "tags", "separator": "commas"}], "revision": 7}\
          """)
  public record Report(
      @JsonUnwrapped ImportReport.Summary summary,
      @Schema(ref = "Revision") long revision,
      @JsonUnwrapped DryRun.@Nullable ForecastReply forecast) {
    static Report of(SectionName section, Outcome<ImportReport> outcome) {
      return new Report(
          outcome.result().summary(),
          outcome.version().revision(),
          outcome.forecast() == null ? null : DryRun.ForecastReply.of(section, outcome.forecast()));
    }
  }

  /** Each holds a temporary file, a thread and two chunks of rows. */
  private final ConcurrencyLimit imports = new ConcurrencyLimit(8, "imports");

  private final Catalog catalog;
  private final Spool spool;

  ImportResource(Catalog catalog, Spool spool) {
    this.catalog = catalog;
    this.spool = spool;
  }

  @POST
  @Operation(
      summary = "Import a file",
      description =
          """
          Takes JSON, CSV, TSV, an `.xlsx` workbook, a list of URLs, or the export of a browser, a bookmark service, a library or a configuration store, also zipped or gzipped, up to `mkstorage.limits.import-size`.

          - Columns, in any case and order: `key`, `id` or `url`; `tags` or `tag`; `value`; `name` or `title`; `description`; `type`; `contentType`. The reply says what became of each.
          - A row for an existing key adds its tags and sets its non-empty fields. A row without a key gets one derived from its content.
          - A bookmark's key and value are its URL, and its folders become tags.
          - An export of a whole section is restored as it was, and only into an absent or empty section.
          - `format=spring` takes a zip or tar of a Spring Cloud Config repository, and makes layers of it: all or none.
          """)
  @RequestBody(
      required = true,
      content = {
        @Content(mediaType = "application/octet-stream", schema = @Schema(ref = "Bytes")),
        @Content(
            mediaType = "text/csv",
            schema = @Schema(type = SchemaType.STRING),
            example =
                """
                key,tags,name,value
                recipe:44,"salad,summer",Tomato salad,Slice and salt the tomatoes.
                """)
      })
  @APIResponse(
      responseCode = "200",
      description =
          "No row failed. If `Accept` names `application/x-ndjson`, the reply is instead a 200 with"
              + " lines of progress; the last has `done: true` and is the report or a problem, with"
              + " its `status`.",
      content = {
        @Content(mediaType = "application/json", schema = @Schema(implementation = Report.class)),
        @Content(
            mediaType = JSON_LINES,
            schema = @Schema(type = SchemaType.STRING),
            example =
                """
                {"imported":10000,"failed":0,"skipped":0,"percent":40,"done":false}
                """)
      })
  @APIResponse(
      responseCode = "207",
      description = "Some rows failed. The good ones are kept.",
      content =
          @Content(mediaType = "application/json", schema = @Schema(implementation = Report.class)))
  public CompletionStage<RestResponse<Report>> importFile(
      @PathParam("section") SectionName section,
      @BeanParam ImportOptions file,
      @BeanParam WriteOptions options,
      @Context Call call) {
    ImportRequest request = file.request(section, sentCharset(call), options);
    boolean streams = call.accepts(JSON_LINES) || call.accepts("application/jsonl");
    CompletionStage<Outcome<ImportReport>> outcome =
        imports.holding(
            () ->
                spool.receive(
                    call,
                    upload -> {
                      Importer importer =
                          new Importer(
                              catalog,
                              request,
                              report ->
                                  report(
                                      call,
                                      streams,
                                      Json.tree(report.progress())
                                          .put("percent", upload.percentRead())));
                      return file.preview() ? importer.preview(upload) : importer.run(upload);
                    }));
    if (!streams) {
      return outcome.thenApply(
          done ->
              ResponseBuilder.<Report>create(status(done))
                  .entity(Report.of(section, done))
                  .build());
    }
    return outcome.handleAsync(
        (done, failure) -> {
          if (failure == null) {
            line(
                    call,
                    Json.tree(Report.of(section, done))
                        .put("done", true)
                        .put("status", status(done)))
                .end();
          } else if (call.http().response().headWritten()) {
            line(
                    call,
                    Json.tree(Problems.body(call, Problems.classify(call, failure)))
                        .put("done", true))
                .end();
          } else {
            call.fail(failure);
          }
          return RestResponse.noContent();
        },
        call);
  }

  /**
   * Only a text type's charset counts. HTTP libraries add a made-up one to forms and plain bytes.
   */
  private static @Nullable String sentCharset(Call call) {
    Matcher charset =
        Pattern.compile("(?i)^text/.*;\\s*charset=\"?([^\";\\s]+)")
            .matcher(call.contentType().text());
    return charset.find() ? charset.group(1) : null;
  }

  private void report(Call call, boolean streams, ObjectNode progress) {
    if (catalog.isStopping()) {
      throw new Refusal(ErrorCode.UNAVAILABLE, "The service is shutting down; send the file again");
    }
    if (streams) {
      call.execute(
          () -> {
            // A client that does not read misses some progress, and costs no memory.
            if (!call.http().response().closed() && !call.http().response().writeQueueFull()) {
              line(call, progress.put("done", false));
            }
          });
    }
  }

  private static HttpServerResponse line(Call call, JsonNode json) {
    HttpServerResponse response = call.http().response();
    if (!response.headWritten()) {
      call.beginLiveStream(JSON_LINES);
    }
    response.write(Buffer.buffer(Json.toBytes(json)).appendByte((byte) '\n'));
    return response;
  }

  private static int status(Outcome<ImportReport> outcome) {
    return outcome.result().hasFailures() && !outcome.result().isPreview() ? 207 : 200;
  }
}
