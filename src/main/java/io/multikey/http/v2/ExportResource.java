package io.multikey.http.v2;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.multikey.catalog.Catalog;
import io.multikey.catalog.changes.FullScan;
import io.multikey.http.Call;
import io.multikey.model.Query;
import io.multikey.model.SectionName;
import io.multikey.model.Words;
import io.multikey.transfer.CsvExport;
import io.multikey.transfer.JsonLinesExport;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.time.Duration;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;

/** Streams one revision of a section. */
@Path("/v2")
public final class ExportResource {
  private static final String PATH = "sections/{section}/export";
  private static final int CHUNK_BYTES = 1 << 16;

  /** A client that takes nothing for this long loses its snapshot. */
  private static final Duration STALL = Duration.ofMinutes(1);

  private enum Form {
    JSONL,
    CSV
  }

  /** Each holds a thread and a snapshot for as long as its client reads. */
  private final Slots exports = new Slots(4, "exports");

  private final Catalog catalog;

  ExportResource(Catalog catalog) {
    this.catalog = catalog;
  }

  @GET
  @Path(PATH)
  public CompletionStage<Void> run(RoutingContext http) {
    Call call = Call.taking(http, SearchParameters.FILTERS, "format");
    Form form = call.parameters().word("format", Form.values(), Form.JSONL);
    Query query = SearchParameters.query(call.parameters());
    SectionName section = call.section();
    Download out = new Download(call, form);
    FullScan.Receiver receiver =
        form == Form.CSV
            ? new CsvExport(out)
            : new JsonLinesExport(section, query.equals(Query.all()), out);
    return exports
        .holding(() -> catalog.scan(section, query, receiver))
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
  private static final class Download implements Consumer<byte[]> {
    private final Call call;
    private final Form form;
    private Buffer buffer = Buffer.buffer();

    Download(Call call, Form form) {
      this.call = call;
      this.form = form;
    }

    @Override
    public void accept(byte[] bytes) {
      for (int from = 0; from < bytes.length; from += CHUNK_BYTES) {
        buffer.appendBytes(bytes, from, Math.min(CHUNK_BYTES, bytes.length - from));
        if (buffer.length() >= CHUNK_BYTES) {
          send(buffer);
          buffer = Buffer.buffer(2 * CHUNK_BYTES);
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
