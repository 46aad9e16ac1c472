package io.multikey.http.v2;

import io.multikey.http.Call;
import io.multikey.http.TypedResource;
import io.multikey.http.WriteOptions;
import io.multikey.http.Writes;
import io.multikey.model.SectionName;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Context;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.headers.Header;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tags;
import org.jboss.resteasy.reactive.RestResponse;
import org.jboss.resteasy.reactive.RestResponse.ResponseBuilder;
import org.jboss.resteasy.reactive.server.Cancellable;

/** Several writes as one: all or nothing, in one revision. */
@TypedResource
@Cancellable(false)
@RegisterForReflection
@Path("/v2/sections/{section}/batch")
@Tags(refs = "Items")
public final class BatchResource {
  /** What a batch came to. */
  public record BatchResult(
      @Schema(ref = "Revision") long revision, List<Batch.OperationResult> results) {}

  private final Writes writes;

  BatchResource(Writes writes) {
    this.writes = writes;
  }

  @POST
  @Operation(
      summary = "Make several writes in one revision, all or nothing",
      description = "A problem's `operation` is the index of the one that was refused.")
  @APIResponse(
      responseCode = "200",
      description = "One result for each operation, in order.",
      headers = @Header(ref = "ETag"))
  @APIResponse(responseCode = "404", ref = "NotFound")
  public CompletionStage<RestResponse<BatchResult>> runBatch(
      @PathParam("section") SectionName section,
      @BeanParam WriteOptions options,
      @Context Call call,
      Batch batch) {
    return ItemPuts.preparing(
            call,
            puts -> Batch.each(batch.operations(), operation -> operation.prepare(section, puts)))
        .thenCompose(
            steps ->
                writes.onSection(
                    section,
                    options,
                    draft -> Batch.each(steps, step -> step.apply(draft)),
                    outcome ->
                        ResponseBuilder.ok(
                            new BatchResult(outcome.version().revision(), outcome.result()))));
  }
}
