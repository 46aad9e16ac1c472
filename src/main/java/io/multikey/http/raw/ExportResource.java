package io.multikey.http.raw;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.multikey.catalog.Catalog;
import io.multikey.catalog.changes.FullScan;
import io.multikey.http.Call;
import io.multikey.http.TypedResource;
import io.multikey.http.v2.ItemFilter;
import io.multikey.http.v2.When;
import io.multikey.model.Limits;
import io.multikey.model.Query;
import io.multikey.model.SectionName;
import io.multikey.model.Words;
import io.multikey.transfer.CsvExport;
import io.multikey.transfer.JsonLinesExport;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerResponse;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.headers.Header;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tags;
import org.jboss.resteasy.reactive.server.Cancellable;

/** Streams one revision of a section. */
@TypedResource
@Cancellable(false)
@RegisterForReflection
@Path("/v2/sections/{section}/export")
@Tags(refs = "Import and export")
public final class ExportResource {

  private static final int CHUNK_BYTES = Limits.CHUNK;

  /** A client that takes nothing for this long loses its snapshot. */
  private static final Duration STALL = Duration.ofMinutes(1);

  /** The forms of an export. */
  @Schema(name = "ExportFormat")
  public enum Form {
    JSONL,
    CSV
  }

  /** Each holds a thread and a snapshot for as long as its client reads. */
  private final ConcurrencyLimit exports = new ConcurrencyLimit(4, "exports");

  private final Catalog catalog;

  ExportResource(Catalog catalog) {
    this.catalog = catalog;
  }

  @GET
  @Operation(
      summary = "Export one revision of a section",
      description =
          "JSON Lines hold a header, the settings, links, items and pins, and an end marker with a"
              + " checksum. With `format=csv`, `q` or a filter, only items are exported.")
  @APIResponse(
      responseCode = "200",
      description = "A file that the import reads.",
      headers =
          @Header(
              name = "Content-Disposition",
              schema =
                  @Schema(
                      type = SchemaType.STRING,
                      example = "attachment; filename=\"recipes.jsonl\"")),
      content = {
        @Content(mediaType = ImportResource.JSON_LINES, schema = @Schema(ref = "Bytes")),
        @Content(mediaType = "text/csv", schema = @Schema(ref = "Bytes"))
      })
  public CompletionStage<Void> exportSection(
      @PathParam("section") SectionName section,
      @BeanParam ItemFilter filter,
      @QueryParam("format") @DefaultValue("jsonl") Form form,
      @Context Call call,
      @BeanParam When when) {
    Query query = filter.query();
    Download out = new Download(call, form);
    FullScan.Receiver receiver =
        form == Form.CSV
            ? new CsvExport(section, out)
            : new JsonLinesExport(section, query.equals(Query.all()), out);
    return exports
        .holding(() -> catalog.scan(section, when.point(), query, receiver))
        .handleAsync(
            (head, failure) -> {
              if (failure == null) {
                out.started().end(out.buffer);
              } else {
                call.fail(failure);
              }
              return null;
            },
            call);
  }

  /** Sends bytes in chunks, and blocks the sender until the socket has taken each. */
  private static final class Download implements Consumer<ByteBuffer> {
    private final Call call;
    private final Form form;
    private Buffer buffer = Buffer.buffer();

    Download(Call call, Form form) {
      this.call = call;
      this.form = form;
    }

    @Override
    public void accept(ByteBuffer bytes) {
      for (int from = bytes.position(); from < bytes.limit(); from += CHUNK_BYTES) {
        buffer.appendBytes(
            bytes.array(), bytes.arrayOffset() + from, Math.min(CHUNK_BYTES, bytes.limit() - from));
        if (buffer.length() >= CHUNK_BYTES) {
          send(buffer);
          buffer = Buffer.buffer(CHUNK_BYTES + CHUNK_BYTES / 2);
        }
      }
    }

    private void send(Buffer chunk) {
      try {
        completedFuture(chunk)
            .thenComposeAsync(bytes -> started().write(bytes).toCompletionStage(), call)
            .get(STALL.toSeconds(), TimeUnit.SECONDS);
      } catch (ExecutionException | TimeoutException e) {
        throw Call.clientGone();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw Call.clientGone();
      }
    }

    private HttpServerResponse started() {
      HttpServerResponse response = call.http().response();
      if (!response.headWritten()) {
        response.putHeader(
            "Content-Disposition",
            "attachment; filename=\"" + call.section() + "." + Words.of(form) + "\"");
        call.beginStream(form == Form.CSV ? "text/csv; charset=utf-8" : ImportResource.JSON_LINES);
      }
      return response;
    }
  }
}
