package io.multikey.http.v2;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.multikey.catalog.Catalog;
import io.multikey.catalog.Outcome;
import io.multikey.http.Call;
import io.multikey.http.Parameters;
import io.multikey.http.Problems;
import io.multikey.http.Reply;
import io.multikey.http.Spool;
import io.multikey.http.Uploads;
import io.multikey.http.Wire;
import io.multikey.http.Writes;
import io.multikey.model.ErrorCode;
import io.multikey.model.Refusal;
import io.multikey.model.Words;
import io.multikey.syntax.FreeText;
import io.multikey.transfer.ImportReport;
import io.multikey.transfer.ImportRequest;
import io.multikey.transfer.Importer;
import io.multikey.transfer.json.Json;
import io.multikey.transfer.read.Format;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Imports a file into a section. */
@Path("/v2")
public final class ImportResource {
  private static final String PATH = "sections/{section}/import";
  static final String JSON_LINES = "application/x-ndjson";

  /** Each holds a temporary file, a thread and two chunks of rows. */
  private final Slots imports = new Slots(8, "imports");

  private final Catalog catalog;
  private final Spool spool;
  private final Uploads uploads;

  ImportResource(Catalog catalog, Spool spool, Uploads uploads) {
    this.catalog = catalog;
    this.spool = spool;
    this.uploads = uploads;
  }

  @POST
  @Path(PATH)
  public CompletionStage<Void> run(RoutingContext http) {
    Call call = Call.taking(http, "format", "charset", "split", Writes.DRY_RUN);
    ImportRequest request = request(call);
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
                                      report.progress().put("percent", upload.percentRead())));
                      return CompletableFuture.supplyAsync(
                          () -> importer.run(upload),
                          task -> new Thread(task, "multikey-import").start());
                    }));
    if (!streams) {
      return call.answer(outcome.thenApply(done -> Reply.json(status(done), result(call, done))));
    }
    return outcome.handleAsync(
        (done, failure) -> {
          if (failure == null) {
            line(call, result(call, done).put("done", true).put("status", status(done))).end();
          } else if (http.response().headWritten()) {
            line(call, Problems.body(call, Problems.classify(call, failure)).put("done", true))
                .end();
          } else {
            call.fail(failure);
          }
          return null;
        },
        call);
  }

  private ImportRequest request(Call call) {
    Parameters parameters = call.parameters();
    String format = parameters.filled("format");
    String charset = parameters.filled("charset");
    return new ImportRequest(
        call.section(),
        format == null ? null : Words.parse("format", format, Format.values()),
        charset != null ? charset : sentCharset(call),
        parameters.word("split", FreeText.Split.values(), FreeText.Split.AUTO),
        call.precondition(),
        Writes.isDryRun(call),
        uploads.maxValueBytes());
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
    return outcome.result().hasFailures() ? 207 : 200;
  }

  private static ObjectNode result(Call call, Outcome<ImportReport> outcome) {
    ObjectNode json = outcome.result().toJson().put("revision", outcome.version().revision());
    return outcome.forecast() == null
        ? json
        : json.setAll(Wire.forecast(call.section(), outcome.forecast()));
  }
}
